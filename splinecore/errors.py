"""The two ways a run can be refused. Each message is one line that names the cause."""


class OptionError(ValueError):
    """An option's value is wrong, whatever the drawing."""


class InputError(ValueError):
    """The drawing, or the points, cannot be used."""
