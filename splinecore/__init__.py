"""Smooth curves. The public API is what `public.names` lists; all modules are private.

It loads on first use, so that the command line and the extension import only what they run.
"""

import importlib as _importlib
import typing as _typing

from .public.version import __version__ as __version__
from .public.version import python_fault as _python_fault

if _typing.TYPE_CHECKING:
    from .public.names import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if _python_fault():
            raise ImportError(_python_fault())
        api = _importlib.import_module(".public.names", __name__)
        if name != "__all__" and name not in api.__all__:
            raise AttributeError(f"module 'splinecore' has no attribute {name!r}")
        return getattr(api, name)

    def __dir__() -> "list[str]":
        return __getattr__("__all__")
