"""The ready drives of the default profile: what they take, and how they compare with `design` and `check`.

Usage: python benchmarks/ready.py [CELLS]
"""

import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from toothtables import check, design
from toothtables.common.resources import collect_seldom
from toothtables.drives.ready import ready_lines
from toothtables.standards.loading import load_profile

SEED, CELLS = 0, 60


def checked(line, path, motor, link=None):
    stages = [*(link or line.constant).split("*"), *(group.replace(",", " ") for group in line.teeth.split())]
    listed = ", ".join(f'"{stage}"' for stage in stages if stage)
    speeds = f"phi = {line.phi}\nfirst = {line.first:g}\nsteps = {line.steps}\n"
    path.write_text(f"{speeds}motor = {motor}\npower = {line.power}\nstages = [{listed}]\n", encoding="utf-8")
    return check(path)


def modules(result):
    return tuple(stage.module for stage in result.sizing.stages)


def main(cells):
    collect_seldom()
    profile = load_profile()
    tables = [
        (phi, steps)
        for phi in profile.phis
        for name, *counts in profile.ready.speeds
        for steps in counts
        if float(phi.name) == name
    ]
    next(ready_lines(profile, *tables[0]))
    start = time.process_time()
    lines = [line for table in tables for line in ready_lines(profile, *table)]
    seconds, sound = time.process_time() - start, [line for line in lines if not line.lack]
    drives = len({(line.phi, line.steps, line.last) for line in lines})
    sets = len({(line.phi, line.steps, line.last, line.stages) for line in sound})
    print(f"{drives} drives with {sets} sets of teeth: {seconds:.0f} CPU-seconds.")
    print(f"{len(sound):,} of the {len(lines):,} cells have a drive.\n", flush=True)

    with tempfile.TemporaryDirectory() as folder:
        path, sample = Path(folder, "drive.toml"), random.Random(SEED).sample(sound, min(cells, len(sound)))
        for line in sound:
            result = checked(line, path, line.motor)
            same = (modules(result), result.sizing.centre_distances) == (line.modules, line.centre_distances)
            if not (same and result.passed and result.textbook_tolerance.met) or result.unsound or result.broken_rules:
                sys.exit(f"check disagrees with {line}")
        print("`check` finds each sound and within the tolerance, with the same modules.\n", flush=True)
        print(f"| Of {len(sample)} seeded cells, with another motor | `check` chooses other modules |\n|---|--:|")
        for motor in (1420, 1460):
            print(f"| {motor} | {sum(modules(checked(line, path, motor)) != line.modules for line in sample)} |")

    ratios = []
    for line in sample:
        found = design(line.first, phi=line.phi, steps=line.steps, motor=line.motor, power=line.power).recommended
        ratios.append(line.centre_distances / found.sizing.centre_distances)
    print(
        "\n| Their sum of centre distances over that of `design --power` | least | median | most |\n|---|--:|--:|--:|"
    )
    print(f"| | {min(ratios):.2f} | {statistics.median(ratios):.2f} | {max(ratios):.2f} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else CELLS)
