"""The command and the extension: flags, files, the menu and installation."""
