"""Measures what README.md in this folder reports, and prints it as Markdown.

Usage: python benchmarks/run.py [search] [build] [ready] [companions] [compiling] [commands] [scale] [groups] [tenfold]
"""

import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from toothtables.companions import COMPANIONS

ROOT = Path(__file__).resolve().parents[1]
MILL = "--first 31.5 --phi 1.12 --formula 6x3x2"
RELEASE = "7082997"
FIRST_USE = "design --first 45 --last 2000 --steps 12 --motor 1440 --power 7.5"
COMPILING = [
    FIRST_USE,
    "bound --gears 2 --phi 1.26 --formula 3x2",
    "change-gears --steps 18 --phi 1.26 --use feeds --effort 1",
]
"""Between them they run every kernel."""
COMMANDS = [
    "--help",
    f"table {MILL}",
    "table --first 10 --phi 1.06 --formula 2x2x3x2",
    f"design {MILL} --motor examples/mill-motor.csv",
    "design --first 10 --phi 1.06 --formula 2x2x3x3 --motor 1440",
    "design --first 100 --phi 1.06 --steps 36 --motor 1440",
    "design --first 31.5 --phi 1.12 --steps 36 --motor 1440",
    "design --first 10 --phi 1.06 --steps 35 --motor 1440",
    "design --first 12.5 --phi 1.06 --steps 28 --motor 2880",  # at the edge of what one pair can reach
    FIRST_USE,
    "design --first 31.5 --phi 1.26 --steps 18 --motor 1440 --power 7.5",
    "design --first 31.5 --phi 1.26 --steps 18 --motor 1440 --power 7.5 --belt",
    "design --first 31.5 --phi 1.41 --steps 16 --motor 1440 --power 5.5",
    "design --first 56 --phi 1.06 --steps 18 --motor 1440 --power 2.2",
    "design --first 12.5 --phi 1.26 --steps 24 --motor 1440 --power 7.5",
    "design --first 100 --phi 1.12 --steps 24 --motor 1440 --power 5.5",
    "design --first 31.5 --phi 1.12 --steps 36 --motor 1440 --power 7.5",
    "design --first 30 --last 3000 --motor 1500..4500 --power 7.5 --design-speed 150",
    "design --first 30 --last 3000 --motor 1500..1700 --power 7.5 --design-speed 150",  # 24 ranges
    "design --first 1000 --phi 1.12 --steps 18 --motor 1440 --power 7.5 --spindle 100",  # where little fits
    "check examples/published-36.toml",
    "bound --gears 4 --phi 1.26",
    "bound --gears 9 --phi 1.06 --use feeds --first 31.5",
    "bound --gears 2 --phi 1.12 --formula 6x2 --first 31.5",
    "change-gears --gears examples/change-gears.txt --thread 11tpi --lead-screw 6mm",
    "change-gears --gears examples/change-gears.txt --quadrant 3 --thread m2 --lead-screw 6mm",
    "change-gears --gears examples/change-gears.txt --quadrant 3 --lead-screw 6mm "
    "--threads 'inch m0.5 m0.75 m1 m1.25 m1.5 m2 16dp 20dp 24dp'",
    "change-gears --steps 39 --phi 1.12 --shafts 3 --use feeds",
    "planetary --ratio 339 --within 1 --stages 4 --strength bending",
    "planetary --ratio 60 --within 100 --top 100 --planets 4 --strength contact",
    "axis examples/axis.toml",
]
IMPOSSIBLE = [
    f"design {MILL} --max-sum 80",
    f"design {MILL} --motor 100000 --no-constant",
    "design --first 10 --phi 2 --steps 18",
    "design --first 31.5 --phi 1.12 --steps 35 --max-sum 50",
    "design --first 31.5 --phi 1.12 --steps 36 --motor 1440 --max-scatter 1",
    "design --first 106 --phi 1.06 --steps 31 --motor 1440 --grade textbook",
    "design --first 1 --phi 1.06 --steps 35 --motor 2880 --no-constant",
]
"""Each is a "no", with its remedies."""
FINE_SERIES = f"series = {[round(10 ** (n / 160), 2) for n in range(160)]}\n"
SCALES = {
    "r40": ("", "--phi 1.41"),
    "tooth sums to 200": ("[limits]\nmax_sum = 200", "--phi 1.41"),
    "ten times the tables: 160 terms": (f"{FINE_SERIES}strides = [23, 24, 25, 48]", "--phi 1.39 --phi 1.41 --phi 1.43"),
    "R80, groups of up to 8 pairs, 54 steps": (
        'series = "R80"\n[formulas]\ngroup_sizes = [2, 3, 4, 5, 6, 7, 8]\nmax_steps = 54',
        "--phi 1.41",
    ),
}
"""A profile's settings, and the part of it that is built."""
TENFOLD = f"{FINE_SERIES}strides = {list(range(13, 49))}"


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    said: str

    def __str__(self) -> str:
        return f"{self.seconds:.0f} | {self.cpu_seconds:.0f} | {self.megabytes:.0f}"


def command(arguments: str) -> list[str]:
    return [sys.executable, "-m", "toothtables", *shlex.split(arguments)]


def measure(arguments: str, source: Path = ROOT) -> Cost:
    """Memory is the peak sum of the resident sizes of the command and its workers, sampled ten times a second."""
    own, peak, start = psutil.Process(), 0, time.perf_counter()
    before = sum(own.cpu_times()[2:4])
    env = os.environ | {"PYTHONPATH": str(source / "generator")}
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        process = psutil.Popen(command(arguments), cwd=source, env=env, stdout=output)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
            time.sleep(0.1)
        output.seek(0)
        said = output.read()
    if process.returncode != (arguments in IMPOSSIBLE):
        sys.exit(f"toothtables {arguments} failed\n{said}")
    return Cost(time.perf_counter() - start, sum(own.cpu_times()[2:4]) - before, peak / 1e6, said)


def unpack(commit: str, folder: Path) -> None:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True).stdout
    subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)


@contextmanager
def compiled_release() -> Iterator[Path]:
    """The release in a folder of its own, with its kernels and ours compiled."""
    with tempfile.TemporaryDirectory() as folder:
        unpack(RELEASE, Path(folder))
        for arguments in COMPILING:
            side_by_side(arguments, Path(folder))
        yield Path(folder)


def side_by_side(arguments: str, release: Path, own_options: str = "") -> list[Cost]:
    """The release's cost and ours. Both run at once, since the machine's speed drifts by more than they differ."""
    with ProcessPoolExecutor(2) as pool:
        return list(pool.map(measure, [arguments, f"{arguments} {own_options}".strip()], [release, ROOT]))


def search() -> None:
    from toothtables.kinematics.limits import MAIN_LAYOUTS
    from toothtables.search.fronts import packed_front
    from toothtables.search.question import Question
    from toothtables.standards.loading import load_profile
    from toothtables.tables import catalogue

    profile = load_profile()
    questions = [
        Question.of(profile, entry.phi, entry.formula, first, layout)
        for entry in catalogue.entries(profile)
        for first in profile.series.firsts
        for layout in MAIN_LAYOUTS
    ]
    packed_front(questions[0])
    start = time.process_time()
    rows = sum(len(packed_front(question)) for question in questions)
    print(f"{len(questions):,} tables, {rows:,} rows: {time.process_time() - start:.1f} CPU-seconds\n", flush=True)
    subprocess.run([sys.executable, ROOT / "benchmarks/baselines.py"], check=True)


def build() -> None:
    with compiled_release() as release, tempfile.TemporaryDirectory() as folder:
        out = shlex.quote(folder)
        then, now = side_by_side("build", release, f"--out {out}/beside")
        print(f"Side by side: release {RELEASE} {then.cpu_seconds:.0f} CPU-seconds, now {now.cpu_seconds:.0f}.\n")
        print("| | seconds | CPU-seconds | peak MB |\n|---|--:|--:|--:|")
        print(f"| the whole edition, empty cache | {measure(f'build --out {out}')} |")
        print(f"| again, from the cache | {measure(f'build --out {out}')} |")
        print(f"| `verify` | {measure(f'verify {out}')} |")
        print(f"| `diff` against itself | {measure(f'diff {out} {out}')} |\n", flush=True)
        for name, edition in ((f"Release {RELEASE}", release / "output"), ("Now", folder)):
            print(f"\n{name}:", flush=True)
            subprocess.run([sys.executable, ROOT / "benchmarks/finder.py", edition], check=True)


def ready() -> None:
    subprocess.run([sys.executable, ROOT / "benchmarks/ready.py"], check=True)


def companions() -> None:
    """What each one's search adds to a build, on one core."""
    from toothtables.standards.loading import load_profile

    profile = load_profile()
    print("| | CPU-seconds |\n|---|--:|")
    for companion in COMPANIONS:
        start = time.process_time()
        companion.tables(profile)
        print(f"| {companion.name} | {time.process_time() - start:.1f} |")


def compiling() -> None:
    """The first `design` with a power after an installation. The release compiles at that moment."""
    with tempfile.TemporaryDirectory() as then, tempfile.TemporaryDirectory() as now:
        unpack(RELEASE, Path(then))
        unpack("HEAD", Path(now))
        print("| | seconds |\n|---|--:|")
        print(f"| the first answer, release {RELEASE} | {measure(FIRST_USE, Path(then)).seconds:.1f} |")
        start, env = time.perf_counter(), os.environ | {"PYTHONPATH": f"{now}/generator"}
        subprocess.run([sys.executable, "-m", "toothtables.cli.compiling"], env=env, capture_output=True, check=True)
        print(f"| compiling, while installing | {time.perf_counter() - start:.1f} |")
        print(f"| the first answer after that | {measure(FIRST_USE, Path(now)).seconds:.1f} |", flush=True)


def commands() -> None:
    print(f"| `toothtables …` | {RELEASE} | now |\n|---|--:|--:|")
    with compiled_release() as release:
        for arguments in COMMANDS + IMPOSSIBLE:
            runs = [side_by_side(arguments, release) for _ in range(3)]
            then, now = (statistics.median(cost.cpu_seconds for cost in own) for own in zip(*runs, strict=True))
            print(f"| `{arguments}` | {then:.2f} | {now:.2f} |", flush=True)


def builds(profiles: dict[str, tuple[str, str]], parts: str) -> None:
    print("| profile | tables | rows | CPU-seconds | CPU-ms a table | peak MB |\n|---|--:|--:|--:|--:|--:|")
    for name, (settings, phis) in profiles.items():
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "profile.toml").write_text(f'name = "scale"\n{settings}\n', encoding="utf-8")
            out = shlex.quote(folder)
            cost = measure(f"build --profile {out}/profile.toml --out {out} {phis} {parts}")
            words = cost.said.split()
            each = 1000 * cost.cpu_seconds / int(words[1].replace(",", ""))
            print(
                f"| {name} | {words[1]} | {words[4]} | {cost.cpu_seconds:.0f} | {each:.1f} | {cost.megabytes:.0f} |",
                flush=True,
            )


def scale() -> None:
    """Data, site and handbooks, in English."""
    builds(SCALES, "--lang en")


def groups() -> None:
    """More groups bring many more formulas to choose from, and few more tables."""
    shapes = {
        f"{count} groups, {name}": (f"[formulas]\nmax_groups = {count}", phis)
        for name, phis in (("every φ", ""), ("φ 1.41 and 1.78", "--phi 1.41 --phi 1.78"))
        for count in (4, 5, 6)
    }
    builds(shapes, "--only data")


def tenfold() -> None:
    builds({"ten times the default edition's tables": (TENFOLD, "")}, "--only data")


if __name__ == "__main__":
    suites = {
        suite.__name__: suite
        for suite in (search, build, ready, companions, compiling, commands, scale, groups, tenfold)
    }
    for asked in sys.argv[1:] or suites:
        print(f"\n## {asked}\n", flush=True)
        suites[asked]()
