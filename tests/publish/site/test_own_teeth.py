"""“Check my teeth” against `check`."""

import random
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from browsing import ask
from toothtables import check

BACK_GEARED = ["125:250 × 0,985", "36/36, 24/48, 30/42", "19/53 36/36", "1 22/62*22/62"]

# What the sheet shows, read from the page.
SHOWN = """async queries => {
    const found = [];
    for (const query of queries) {
        history.pushState(null, "", `?${query}`);
        await showAddress();
        const all = selector => [...document.querySelectorAll(`#sheet:not([hidden]) ${selector}`)];
        const figure = cell => Number(cell.textContent.replace("−", "-"));
        found.push({
            steps: all(".steps tbody tr").map(({cells}) => [0, 2, 5].map(at => figure(cells[at]))),
            grade: all('[data-slot="grade"]')[0]?.textContent,
            passed: !all('[data-fact="verdict"].missed').length,
            tolerance: all('[data-slot="summary"]')[0]?.textContent.includes("% is met"),
            warnings: all("#warnings li").map(item => item.dataset.kind),
        });
    }
    return found;
}"""


def student_drive(chance):
    """Teeth rounded from whole powers of φ, with the slips that students make."""
    stride = chance.choice([2, 4, 4, 5, 6, 6])
    phi, sizes = (
        10 ** (stride / 40),
        chance.choice([(3, 2), (2, 2), (3, 2, 2), (2, 3), (4, 2), (2, 2, 2), (3, 3), (5,)]),
    )

    def pairs(ratios):
        shares = [ratio / (1 + ratio) for ratio in ratios]
        sums = chance.sample(range(60, 125), 12)
        total = min(sums, key=lambda total: max(abs(round(total * share) / total / share - 1) for share in shares))
        return [f"{(z := round(total * share))}/{total - z + (chance.random() < 0.05)}" for share in shares]

    groups, characteristic = [], 1
    for size in sizes:
        characteristic -= characteristic > 2 and chance.random() < 0.2  # overlap
        lowest = -round(characteristic * (size - 1) * chance.uniform(0.5, 1))
        groups.append(" ".join(pairs([phi ** (lowest + characteristic * at) for at in range(size)])))
        characteristic += characteristic * (size - 1)
    if chance.random() < 0.25:
        chance.shuffle(groups)
    if phi**characteristic < 20 and chance.random() < 0.5:
        groups.append(f"1 {'*'.join(pairs([phi ** (-characteristic / 2)] * 2))}")
    belt = f"{chance.choice([56, 100, 140])}/{chance.randint(140, 280)}*0.985"
    links = chance.choice([[], [belt], pairs([chance.uniform(0.3, 1.2)]), [belt, "24/36"]])
    return [*links, *groups], phi


def test_the_verdict_is_that_of_check(visit, folder, tmp_path):
    chance, file, queries, wanted = random.Random(22), tmp_path / "drive.toml", [], []
    for _ in range(120):
        (stages, phi), keys = student_drive(chance), {"motor": chance.choice([720, 960, 1440, 2880])}
        for _ in range(chance.choice([1, 2])):  # the second time, against a series that is given
            asked = dict(keys)
            file.write_text("".join(f"{key} = {value}\n" for key, value in {**keys, "stages": stages}.items()))
            result = check(file)
            keys |= {"first": result.drive.terms[chance.random() < 0.2].nominal, "phi": round(phi, 2)}
        steps, grade = result.verdict.steps, result.verdict.grade
        queries.append(urlencode(asked | {"teeth": "; ".join(stages) + ";"}))
        wanted.append(
            {
                "steps": [pytest.approx([step.number, step.nominal, step.error], abs=6e-4) for step in steps],
                "grade": grade.name if grade and not result.unreached else "no grade",
                "passed": result.passed,
                "tolerance": result.textbook_tolerance.met,
                "warnings": [each.breach.rule if each.breach else each.kind for each in result.cautions],
            }
        )
    found = visit(f"{folder}index.html").evaluate(SHOWN, queries)
    for query, own, other in zip(queries, found, wanted, strict=True):
        assert own == other, query
    assert 20 < sum(each["passed"] for each in found) < 100
    assert len({kind for each in found for kind in each["warnings"]}) > 10


def test_teeth_are_typed_as_in_a_drive_file_and_a_mistake_is_named_beside_its_stage(visit, folder):
    page = visit(f"{folder}index.html", width=390)
    page.get_by_text("Check my teeth").click()
    stages = page.get_by_label("Stages from the motor")
    stages.fill("\n".join(BACK_GEARED).replace("19/53", "19/5З"))
    page.get_by_label("Motor speed, if known").fill("1440")
    page.keyboard.press("Enter")
    expect(page.locator("#notice p:has(.missed)")).to_have_text(
        "3. 19/5З 36/36 “19/5З” is not a pair. Write whole numbers, driving/driven, like 29/40."
    )
    stages.fill("stages = [\n" + "".join(f'  "{stage}",  # a stage\n' for stage in BACK_GEARED) + "]")
    page.get_by_role("button", name="Check").click()
    expect(page.locator("#sheet h2")).to_have_text("31·23·(1+1)6 12 speeds from 16 to 710, φ 1.41")
    expect(page.locator("#sheet")).to_contain_text("judged against the nearest standard series")
    page.reload()
    page.get_by_role("button", name="Change the teeth").click()
    expect(stages).to_have_value("125/250*0.985\n36/36, 24/48, 30/42\n19/53 36/36\n1 22/62*22/62")
    assert page.evaluate("document.documentElement.scrollWidth") == 390


REFUSED = {
    "motor=1440&teeth=20/40 0/40,30/30": "2. 0/40,30/30 0/40 has an impossible gear",
    "motor=1440&teeth=20/40; 24/48 30": "“30” is not a pair",
    "motor=1440&teeth=20/40; (20/80 50/50)*26/58 63/50": "The command checks any other",
    "motor=1440&teeth=<b>20</b>": "“<b>20</b>” is not a pair",
    "motor=1440&teeth=24/48 30/42": "No stage has a choice",
    f"motor=1440&teeth={'20/40,30/30 ' * 11}": "at most 16 stages and 1000 paths",
    f"motor=1440&teeth={'1/9999 ' * 3}20/40,30/30": "speeds that no machine has",
    "teeth=20/40,30/30": "Give the motor’s speed",
    "motor=1440&first=710&teeth=20/40,30/30": "either its last speed or φ",
    "motor=1440&teeth=50/25 20/60,24/56": "unsound. Shaft I turns at 2880 rpm",
    "motor=1440&teeth=20/40,20/40": "Your teeth",
}


def test_what_cannot_be_checked_says_why(visit, folder):
    page = visit(f"{folder}index.html")
    for query, words in REFUSED.items():
        expect(ask(page, query)).to_contain_text(words)
