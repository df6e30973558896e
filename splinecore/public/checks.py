"""Checks on the options that programs pass in."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ..errors import OptionError
from ..methods import method_for
from ..options import Settings


def checked_settings(method: str, options: Mapping[str, Any], known: Collection[str]) -> Settings:
    for name in options:
        if name not in known:
            raise OptionError(f"{name!r} is not one of the options: {', '.join(sorted(known))}")
    settings = Settings(method=method, **options)
    method_for(settings)
    return settings


def is_closed(closed: object) -> bool:
    """Text is refused, since Python takes "false" for true."""
    if closed is None or isinstance(closed, (int, float, np.bool_, np.number)):
        return bool(closed)
    raise OptionError(f"closed must be True or False, not {closed!r}")
