"""Where the `smooth-path` command starts."""

import gc
import io
import os
import signal
import sys

from .public.version import python_fault


def tune_process() -> None:
    """Spare the costs of BLAS threads, of the cycle collector, and of fetching memory by the page.

    Once a large block has been freed, glibc serves such blocks from a heap that it keeps. numpy
    asks for huge pages for the second block, and all later arrays inherit them.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()
    import numpy as np

    for megabytes in (31, 30):  # glibc's rule holds below 32
        np.empty(megabytes << 20, np.uint8)


def main() -> int:
    if python_fault():
        print(python_fault(), file=sys.stderr)
        return 1
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # so that drafts are cleared away
    if isinstance(sys.stdout, io.TextIOWrapper):  # a code page may lack a letter of the help
        sys.stdout.reconfigure(errors="replace")
    try:
        tune_process()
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
