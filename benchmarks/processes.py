"""The commands that are compared, and their timing."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Iterator, List, NamedTuple, Sequence, Union

HERE = Path(__file__).resolve().parent
Command = Sequence[Union[str, Path]]
Rows = Iterator[List[object]]

_PREFERENCES = """<inkscape version="1"><group id="options">
<group id="simplifythreshold" value="{}"/><group id="simplifyindividualpaths" value="1"/>
</group></inkscape>"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Bench:
    """Runs commands with a scratch folder, which is also Inkscape's profile."""

    def __init__(self, scratch: Path, repeats: int, threshold: float) -> None:
        self.scratch, self.repeats = scratch, repeats
        self.ours, self.theirs = scratch / "ours.svg", scratch / "theirs.svg"
        (scratch / "preferences.xml").write_text(_PREFERENCES.format(threshold))
        self.environment = {**os.environ, "INKSCAPE_PROFILE_DIR": str(scratch)}
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)  # users have their bytecode cached

    def saved(self, name: str, svg: str) -> Path:
        file = self.scratch / f"{name}.svg"
        file.write_text(svg)
        return file

    def smooth(self, file: Path, *flags: str) -> Command:
        return [sys.executable, "-m", "splinecore", *flags, file, "--output", self.ours]

    def script(self, script: Path, file: Path, *flags: str) -> Command:
        return [sys.executable, script, *flags, f"--output={self.ours}", file]

    def simplify(self, file: Path) -> Command:
        actions = f"select-all:no-groups;path-simplify;export-filename:{self.theirs};export-do"
        return ["inkscape", file, f"--actions={actions}"]

    def run(self, command: Command) -> Cost:
        with open(self.scratch / "stderr", "w+") as log:
            began = time.perf_counter()
            process = subprocess.Popen(
                command, stdout=log, stderr=log, env=self.environment, cwd=HERE.parent
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - began, status
            if status:
                log.seek(0)
                sys.exit(f"{' '.join(map(str, command[:8]))} failed:\n{log.read()}")
        return Cost(seconds, usage.ru_maxrss / (1 << (20 if sys.platform == "darwin" else 10)))

    def race(self, commands: dict[str, Command]) -> dict[str, Cost]:
        """Return each command's best run. They take turns, so that drift hits all alike."""
        rounds = [{n: self.run(c) for n, c in commands.items()} for _ in range(self.repeats)]
        return {name: min(costs[name] for costs in rounds) for name in commands}
