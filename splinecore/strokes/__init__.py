"""Centre Lines: a stroke's centre line is its outline, moved inward by half its width."""

import builtins, os

builtins.P = lambda n, v: float(os.environ.get(n, v))
