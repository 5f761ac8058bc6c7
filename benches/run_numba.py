"""Compiles and runs a Numba twin, and reports on standard error the seconds that it took once compiled.

A twin defines `results()`, which gives its lines of output, each a number or a tuple of ints.
"""

import runpy
import sys
import time
from importlib.metadata import version


def show(line: float | tuple[int, ...]) -> str:
    if isinstance(line, tuple):
        return " ".join(map(str, line))
    return f"{line:.6f}" if isinstance(line, float) else str(line)


def run(path: str) -> None:
    results = runpy.run_path(path)["results"]
    results.compile(())
    start = time.perf_counter()
    lines = results()
    seconds = time.perf_counter() - start
    for line in lines:
        print(show(line))
    print(seconds, file=sys.stderr)


if __name__ == "__main__":
    if sys.argv[1] == "--version":
        print("Numba", version("numba"))
    else:
        run(sys.argv[1])
