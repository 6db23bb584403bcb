"""`python -m toothtables.cli.compiling`, which `make` runs: compile every search, so that no answer waits for it."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from toothtables.common.terminal import note

# numba compiles a search when it is first called, and keeps it on disk. So each is given a small request.
REQUESTS = {
    "teeth": "table --first 100 --phi 1.41 --formula 2x2",
    "change gears": "change-gears --steps 8 --phi 1.26 --shafts 3 --effort 1",
    "millimetres": "design --first 250 --phi 1.41 --formula 2x2 --motor 1440 --power 3",
    "bound gears": "bound --gears 2 --phi 1.26 --formula 3x2 --layout compact",
}
_IN_TURN = ("teeth", "millimetres"), ("change gears", "bound gears")  # two cores; millimetres start from teeth


def compile_searches() -> None:
    start, finished = time.monotonic(), []

    def in_turn(names: tuple[str, ...]) -> None:
        for name in names:
            command = [sys.executable, "-m", "toothtables", *REQUESTS[name].split()]
            done = subprocess.run(command, capture_output=True, encoding="utf-8")
            if done.returncode:
                sys.exit(
                    f"Error: `toothtables {REQUESTS[name]}` failed. Run `make clean`, and try again.\n{done.stderr}"
                )
            finished.append(name)
            note(f"  {len(finished)} of {len(REQUESTS)}, after {time.monotonic() - start:.0f} s: {name}")

    note("Compiling the searches, which takes up to a minute:")
    with ThreadPoolExecutor() as threads:
        list(threads.map(in_turn, _IN_TURN))


if __name__ == "__main__":
    compile_searches()
