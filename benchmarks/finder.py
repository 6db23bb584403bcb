"""What the finder costs a visitor: the weight of its home page, and the time that a table or a search takes.

python benchmarks/finder.py output
"""

import argparse
import json
import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from playwright.sync_api import Browser, Page

from browsing import chromium, served

FORMULAS = 10

# From following a link until a frame has shown the plot and the first rows, and then until one has shown them all.
OPEN_TABLE = """async query => {
    const frame = () => new Promise(requestAnimationFrame);
    const painted = () => new Promise(done => setTimeout(() => done(performance.now() - start)));
    const rows = () => document.querySelectorAll("#table tr.row").length;
    const start = performance.now();
    history.pushState(null, "", query);
    const whole = showAddress({arrive: true}).then(frame).then(painted);
    do await frame(); while (!rows());
    return [await painted(), await whole, rows()];
}"""
# From asking until a frame has shown the answer.
SEARCH = """async query => {
    const start = performance.now();
    history.pushState(null, "", query);
    await showAddress({arrive: true});
    await new Promise(requestAnimationFrame);
    return [performance.now() - start, document.querySelector("#finder .view:not([hidden])").innerText];
}"""
# Those at φ 1.06 have the most formulas and the most teeth to choose from.
SEARCHES = {
    "up to 18 speeds": [
        "first=180&last=1800&steps=9",
        "first=35.5&last=670&steps=18",
        "first=35.5&last=670&steps=18&motor=1440",
        "first=160&phi=1.41&steps=8&motor=960&min_teeth=20",
        "first=45&last=2000&steps=12&min_teeth=21",
        "first=125&last=2500&steps=14&motor=1440",
        "first=31.5&phi=1.41&steps=16&motor=1440",
        "first=31.5&phi=1.26&steps=18&motor=1440",
        "first=100&phi=1.12&steps=17&motor=1440",
        "first=100&phi=1.06&steps=16&motor=1440",
        "first=56&phi=1.06&steps=18&motor=1440",
        "first=10&phi=1.06&steps=11&motor=2880",  # at the edge of what one pair can reach
    ],
    "up to 18 speeds, with a power": [
        "first=100&last=1200&steps=12&motor=1440&power=5",
        "first=31.5&phi=1.26&steps=18&motor=1440&power=7.5&belt=1",
        "first=180&last=1800&steps=9&motor=1440&power=4&course=1",
        "first=45&last=2000&steps=12&motor=1440&power=7.5",
        "first=31.5&phi=1.26&steps=18&motor=1440&power=7.5",
        "first=31.5&phi=1.41&steps=16&motor=1440&power=5.5",
        "first=125&last=2500&steps=14&motor=1440&power=3",
        "first=100&phi=1.12&steps=17&motor=1440&power=4",
        "first=56&phi=1.06&steps=18&motor=1440&power=2.2",
    ],
    "up to 36 speeds": [
        "first=12.5&last=1600&steps=22&motor=1460",
        "first=12.5&phi=1.26&steps=24&min_teeth=21",
        "first=20&phi=1.19&steps=30&motor=1440",
        "first=31.5&phi=1.12&steps=36&motor=1440",
        "first=56&phi=1.06&steps=24&motor=1440",
        "first=100&phi=1.06&steps=35&motor=1440",
        "first=100&phi=1.06&steps=36&motor=1440",
    ],
}
WEIGHT = "performance.getEntries().reduce((sum, entry) => sum + (entry.decodedBodySize ?? 0), 0)"


def settled(browser: Browser, address: str) -> Page:
    """A page that has finished loading, with an empty cache and no script warmed up."""
    page = browser.new_page()
    page.goto(address)
    page.wait_for_load_state("networkidle")
    return page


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
            page = settled(browser, server + home)
            print(f"{home}: {page.evaluate(WEIGHT) / 1000:.0f} kB before any table, uncompressed")
            page.close()
        for source, top in (("a folder", f"{site.as_uri()}/"), ("a local server", server)):
            opened = []
            for query in longest_tables(site):
                page = settled(browser, top + homes[-1])
                opened.append(page.evaluate(OPEN_TABLE, query))
                page.close()
            times, wholes, rows = zip(*opened, strict=True)
            print(
                f"From {source}, the {len(times)} largest formulas ({min(rows)} to {max(rows)} rows shown): "
                f"a table appears in {statistics.median(times):.0f} ms at the median, {max(times):.0f} ms at most; "
                f"its last row in {statistics.median(wholes):.0f} ms and {max(wholes):.0f} ms"
            )
        for kind, queries in SEARCHES.items():
            print(f"Searches of {kind}, from a folder:")
            for query in queries:
                page = settled(browser, (site / homes[0]).as_uri())
                took, text = page.evaluate(SEARCH, f"?{query}")
                print(f"{took:8.0f} ms  {query}{'' if page.locator('.advice').count() else f': {text[:60]}'}")
                page.close()


if __name__ == "__main__":
    main()
