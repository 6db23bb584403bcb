"""“Check my teeth” against `check`."""

import random
from urllib.parse import urlencode

from playwright.sync_api import expect

from browsing import ask
from finder_sheets import SHOWN, printed, sizing_tables
from toothtables import check

STEELS = ["induction-hardened", "nitrided", "through-hardened"]
WEAK_PARTS = {"two modules", "undercut", "pointed tip", "low contact ratio", "thin seat"}
BACK_GEARED = ["125:250 × 0,985", "36/36, 24/48, 30/42", "19/53 36/36", "1 22/62*22/62"]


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


def seeded_checks(file, count):
    """Queries, each with what `check` says of it. Half name their series, and most have a power."""
    chance = random.Random(22)
    for _ in range(count):
        (stages, phi), keys = student_drive(chance), {"motor": chance.choice([720, 960, 1440, 2880])}

        def checked(keys=keys, stages=stages):
            file.write_text("".join(f"{key} = {value!r}\n" for key, value in {**keys, "stages": stages}.items()))
            return check(file)

        terms = checked().drive.terms
        if chance.random() < 0.5:
            keys |= {"first": terms[chance.random() < 0.2].nominal, "phi": round(phi, 2)}
        if chance.random() < 0.7:
            keys["power"] = chance.choice([0.55, 1.5, 3, 7.5, 15, 45, 200])
            own = {"steel": chance.choice(STEELS), "spindle": chance.choice(["shaft", 30, 90])}
            keys |= {key: value for key, value in own.items() if chance.random() < 0.3}
            keys |= {"design_speed": terms[0].nominal} if chance.random() < 0.2 else {}
        yield urlencode(keys | {"teeth": "; ".join(stages) + ";"}), checked()


def sheet_of(result):
    steps, grade, sizing = result.verdict.steps, result.verdict.grade, result.sizing
    remarks = [each.kind for each in sizing.remarks if each.kind in WEAK_PARTS] if sizing else []
    return {
        "steps": [printed([step.number, step.nominal, step.error]) for step in steps],
        "grade": grade.name if grade and not result.unreached else "no grade",
        "passed": result.passed,
        "unsound": bool(result.unsound or (sizing and not sizing.passed)),
        "tolerance": result.textbook_tolerance.met,
        "warnings": [*(each.breach.rule if each.breach else each.kind for each in result.cautions), *remarks],
        **(sizing_tables(sizing) if sizing else {}),
    }


def test_the_verdict_and_the_sizing_are_those_of_check(visit, folder, tmp_path):
    queries, results = zip(*seeded_checks(tmp_path / "drive.toml", 150), strict=True)
    found = visit(f"{folder}index.html").evaluate(SHOWN, queries)
    for query, own, result in zip(queries, found, results, strict=True):
        for key, wanted in sheet_of(result).items():
            assert own[key] == wanted, (key, query)
    assert 20 < sum(each["passed"] for each in found) < 100
    assert len({kind for each in found for kind in each["warnings"]}) > 12
    assert len({stage[-1] for each in found for stage in each["stages"]}) == 6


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
