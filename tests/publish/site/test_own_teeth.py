"""“Check my teeth” against `check`."""

import csv
import random
import re
from urllib.parse import parse_qsl, urlencode

from playwright.sync_api import expect

from browsing import ask
from finder_sheets import SHOWN, printed, sizing_tables
from toothtables import check

STEELS = ["induction-hardened", "nitrided", "through-hardened"]
WEAK_PARTS = {"two modules", "undercut", "pointed tip", "low contact ratio", "thin seat"}
WEAK_PARTS |= {"sag", "no bearing", "no key", "short key"}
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
    pulleys = chance.choice([56, 100, 140]), chance.randint(140, 280)
    belt = chance.choice(["{}/{}*0.985", "belt {}/{}", "Ø{},5/Ø{}", "{}/{}*1.5", "{}/{}", "belt 5.5/9.875 in*1"])
    belt = belt.format(*pulleys)
    links = chance.choice([[], [belt], pairs([chance.uniform(0.3, 1.2)]), [belt, "24/36"]])
    return [*links, *groups], phi


def seeded_checks(file, count, sized=True):
    """Queries, each with what `check` says of it. Half name their series, and most have a power."""
    chance = random.Random(22)
    for _ in range(count):
        (stages, phi), keys = student_drive(chance), {"motor": chance.choice([720, 960, 1440, 2880])}

        def checked(keys=keys, stages=stages):
            file.write_text(
                "".join(f"{key} = {value!r}\n" for key, value in {**keys, "stages": stages}.items()), "utf-8"
            )
            return check(file)

        terms = checked().drive.terms
        if chance.random() < 0.5:
            keys |= {"first": terms[chance.random() < 0.2].nominal, "phi": round(phi, 2)}
        if sized and chance.random() < 0.7:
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
    queries, results = zip(*seeded_checks(tmp_path / "drive.toml", 60), strict=True)
    found = visit(f"{folder}index.html").evaluate(SHOWN, queries)
    for query, own, result in zip(queries, found, results, strict=True):
        for key, wanted in sheet_of(result).items():
            assert own[key] == wanted, (key, query)
    assert 8 < sum(each["passed"] for each in found) < 40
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
    "motor=1440&teeth=24/48; 30/42": "No stage has a choice",
    "motor=1440&teeth=24/48 30/42 36/36": "3 speeds from 710 to 1400",
    "motor=1440&teeth=Ø125/Ø250; 1:1 22/62·22/62": "2 speeds from 90 to 710",
    "motor=1440&teeth=24/84 30/42 36/36; 19/53 36/36": "24/84 has a tooth sum of 108, against 72",
    "motor=1440&power=3&teeth=20/60; 20/80 50/25": "3/4 mm",
    "motor=1440&teeth=20/40,21/39,22/38,23/37,24/36,25/35,26/34": "The scheme is not drawn here",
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


def test_the_fields_own_example_meets_a_grade_and_bare_pulleys_are_offered_as_a_belt(visit, folder):
    page = visit(f"{folder}index.html")
    example = page.locator("textarea").get_attribute("placeholder").replace("\n", ";")
    expect(ask(page, f"motor=1440&teeth={example}").locator('[data-fact="verdict"]')).to_contain_text("are within")
    ask(page, f"motor=1440&teeth={example.replace('Ø', '')}").get_by_text("Take it for a belt’s pulleys").click()
    expect(page.locator('[data-slot="groups"] b').first).to_have_text("Ø125/Ø250")
    expect(page.locator('[data-fact="gears"]')).to_have_text("14")


ADVISED = """async drives => {
    await Promise.all([loadScript("teeth", "typedDrive"), loadSheet()]);
    return drives.map(query => {
        const change = betterConstant(typedDrive(query, Number(query.motor)).drive);
        return change ? formatTeeth([[change.links]]) : null;
    });
}"""


def test_the_better_constant_is_that_of_check(visit, folder, tmp_path):
    queries, results = zip(*seeded_checks(tmp_path / "drive.toml", 60, sized=False), strict=True)
    page = visit(f"{folder}index.html")
    ask(page, queries[0])
    found = page.evaluate(ADVISED, [dict(parse_qsl(query)) for query in queries])
    for query, own, result in zip(queries, found, results, strict=True):
        wanted = next((str(each.new[0]) for each in result.advice if len(each.new) == 1), None)
        # The command adds no two pairs where new teeth in a group will do, and the page does not search groups.
        group_will_do = any(len(each.new) > 1 and each.meets(result.required) for each in result.advice)
        assert own == wanted or (group_will_do and own.count("/") == 2), query
    assert len(set(found)) > 15


def test_the_download_for_a_spreadsheet_is_in_the_readers_words_and_has_no_dates(visit, folder):
    page = visit(f"{folder}ru/index.html?motor=1440&power=3&teeth=24/48 30/42 36/36")
    with page.expect_download() as download:
        page.locator("#spreadsheet").click()
    lines = list(csv.reader(download.value.path().read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))
    assert ["1", "24∕48", "710", "720,000000", "10,000000", "1,408451"] in [line[:6] for line in lines]
    assert any("Δn, об/мин" in line for line in lines)
    assert sum(line[0] == "30∕42" for line in lines if line) == 2  # the table of gears
    assert not any(re.fullmatch(r"\d+[/:]\d+", cell) for line in lines for cell in line)
