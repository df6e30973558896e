"""What differs between the menu and the flags."""
