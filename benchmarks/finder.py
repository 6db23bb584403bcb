"""What the finder costs a visitor: the weight of its home page, and the time that a table takes to appear.

python benchmarks/finder.py output
"""

import argparse
import json
import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from browsing import chromium, served

FORMULAS = 10

# From following a link until a frame has shown the plot and the first rows, and then until one has shown them all.
OPEN_TABLE = """async query => {
    const frame = () => new Promise(requestAnimationFrame);
    const painted = () => new Promise(done => setTimeout(() => done(performance.now() - start)));
    const rows = () => document.querySelectorAll("#table tr[data-label]").length;
    const start = performance.now();
    history.pushState(null, "", query);
    const whole = showAddress({arrive: true}).then(frame).then(painted);
    do await frame(); while (!rows());
    return [await painted(), await whole, rows()];
}"""
WEIGHT = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)"


def longest_tables(site: Path) -> list[str]:
    """The finder's query for the longest table of each of the largest data files."""
    queries = []
    for file in sorted((site / "data").glob("*.js"), key=lambda file: -file.stat().st_size)[:FORMULAS]:
        data = json.loads(file.read_text(encoding="utf-8").removeprefix("receiveTables(").removesuffix(");\n"))
        first = max(data["tables"], key=lambda table: len(table["rows"]))["first"]
        queries.append(f"?phi={data['phi']}&formula={data['formula']}&first={first}")
    return queries


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edition", type=Path, help="the folder that `toothtables build` wrote")
    site = parser.parse_args().edition.resolve() / "site"
    homes = sorted(
        (page.relative_to(site).as_posix() for page in (site / "index.html", *site.glob("??/index.html"))), key=len
    )
    with chromium() as browser, served(site) as server:
        for home in homes:
            page = browser.new_page()
            page.goto(server + home, wait_until="networkidle")
            print(f"{home}: {page.evaluate(WEIGHT) / 1000:.0f} kB before any table, uncompressed")
            page.close()
        for source, top in (("a folder", f"{site.as_uri()}/"), ("a local server", server)):
            opened = []
            for query in longest_tables(site):
                page = browser.new_page()  # with an empty cache, and no script warmed up
                page.goto(top + homes[-1], wait_until="networkidle")
                opened.append(page.evaluate(OPEN_TABLE, query))
                page.close()
            times, wholes, rows = zip(*opened, strict=True)
            print(
                f"From {source}, the {len(times)} largest formulas ({min(rows)} to {max(rows)} rows shown): "
                f"a table appears in {statistics.median(times):.0f} ms at the median, {max(times):.0f} ms at most; "
                f"its last row in {statistics.median(wholes):.0f} ms and {max(wholes):.0f} ms"
            )


if __name__ == "__main__":
    main()
