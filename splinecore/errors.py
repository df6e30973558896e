"""Two ways to refuse a run, and a warning. Each message is one line that names the cause."""


class OptionError(ValueError):
    """An option's value is wrong, whatever the drawing."""


class InputError(ValueError):
    """The drawing, or the points, cannot be used."""


class SmoothingWarning(UserWarning):
    """An object was skipped, or something else happened that the command line would mention."""
