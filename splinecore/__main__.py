"""Where the `smooth-path` command starts."""

import gc
import os
import signal
import sys

from .public.version import python_fault


def main() -> int:
    if python_fault():
        print(python_fault(), file=sys.stderr)
        return 1
    # Nothing here is faster for BLAS threads or for the cycle collector, and both cost time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # so that drafts are cleared away
    try:
        from .app.cli import run

        return run(sys.argv[1:])
    except KeyboardInterrupt:
        print("smooth-path: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would try to flush it again
        return 1
    finally:
        gc.freeze()  # or Python would search everything for cycles as it exits


if __name__ == "__main__":
    sys.exit(main())
