"""What the front doors share: flags, files, the dialog and installation."""
