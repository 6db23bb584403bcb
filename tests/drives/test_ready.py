"""Ready drives: what `check` and `design` say of them, and how a build, `verify` and `diff` treat them."""

import csv
import shutil

import pytest

import calling
from data_editions import each_digit_changed, edited, faults
from toothtables import check, design
from toothtables.common.problems import InputError
from toothtables.drives.ready import ready_lines
from toothtables.standards.loading import load_profile
from toothtables.tables.built import open_edition
from toothtables.verify.manifest import check_catalogue
from toothtables.verify.parts import parts_of
from toothtables.verify.ready_pages import check_ready
from toothtables.verify.report import Report
from toothtables.verify.standard import Standard

FEW = "[ready]\nspeeds = [[1.58, 4, 6], [1.41, 4]]\nlowest_last = 1000\nhighest_last = 1060\npowers = [{}]\n"
# With one module to choose from, only other teeth make a smaller drive.
TWO_SETS = "[sizing]\nmodules = [2]\n[ready]\nlowest_last = 1900\nhighest_last = 1900\npowers = [1.5, 7.5, 900]\n"


def profile_of(folder, text):
    (folder / "own.toml").write_text(text, encoding="utf-8")
    return load_profile(folder / "own.toml")


def build(folder, text, *options):
    profile_of(folder, text)
    narrowed = "--phi", 1.58, "--formula", "2x2", *options
    calling.build("--profile", folder / "own.toml", "--out", folder / "out", "--only", "data", *narrowed)
    return folder / "out"


def ready_faults(edition):
    """The share of `verify` that is theirs."""
    with open_edition(edition) as built:
        standard = Standard.model_validate(built.manifest.profile)
        return check_ready(built, standard, check_catalogue(built, standard, Report()), parts_of(built)).faults


def lines_of(edition):
    return list(csv.DictReader((edition / "data/ready-drives.csv").read_text(encoding="utf-8").splitlines()))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return build(tmp_path_factory.mktemp("ready"), FEW.format("3, 4"), "--formula", "3x2")


def test_check_gives_every_cell_its_modules(sample_edition, tmp_path):
    lines = lines_of(sample_edition)
    assert len(lines) == 2 * 2 * 6
    for line in lines:
        stages = [each.replace(",", " ") for each in f"{line['constant']} {line['teeth']}".split()]
        keys = "".join(f"{key} = {line[key]}\n" for key in ("phi", "first", "steps", "motor", "power"))
        (tmp_path / "drive.toml").write_text(f"{keys}stages = {stages}")
        result = check(tmp_path / "drive.toml")
        assert [stage.module for stage in result.sizing.stages] == list(map(float, line["modules"].split()))
        assert result.sizing.centre_distances == float(line["centre_distances"])
        assert result.passed and result.textbook_tolerance.met and not result.unsound and not result.broken_rules


def test_powers_far_apart_get_light_and_heavy_teeth_near_the_commands(tmp_path):
    profile = profile_of(tmp_path, TWO_SETS)
    lines = list(ready_lines(profile, profile.series.phi(8), 4))
    assert len({line.teeth for line in lines[:2]}) == 2
    for line in lines[:2]:
        best = design(line.first, phi=1.58, steps=4, motor=1440, power=line.power, profile=profile).recommended
        assert line.centre_distances <= 1.3 * best.sizing.centre_distances


@pytest.mark.parametrize(
    ("settings", "lacks"),
    [
        ("[sizing]\nmodules = [2, 2.5]", ["", "no module"]),
        ("[textbook]\ntolerance = 0.1", ["misses tolerance"] * 2),
        ("[merit]\nusual_velocity = 1\nmax_velocity = 1", ["too fast"] * 2),
        ("[limits]\nmax_sum = 40", ["no teeth"] * 2),
    ],
)
def test_a_power_with_no_sound_drive_says_why(tmp_path, settings, lacks):
    profile = profile_of(tmp_path, f"{settings}\n[ready]\nhighest_last = 800\npowers = [2.2, 200]\n")
    lines = list(ready_lines(profile, profile.series.phi(8), 4))
    assert [line.lack for line in lines][: len(lacks)] == lacks
    assert all(bool(line.lack) != bool(line.teeth and line.modules) for line in lines)


def test_a_partial_build_takes_its_own_drives_from_the_cache(built, tmp_path, monkeypatch):
    assert {(line["phi"], line["steps"]) for line in lines_of(built)} == {("1.58", "4"), ("1.58", "6")}
    shutil.copytree(built, tmp_path / "out")
    monkeypatch.delattr("toothtables.drives.ready.ready_lines")
    narrowed = build(tmp_path, f'title = "Another"\n{FEW.format("3, 4")}')
    assert lines_of(narrowed) == [line for line in lines_of(built) if line["steps"] == "4"]
    assert not faults(narrowed)


def test_a_profile_may_list_none_and_diff_counts_them(built, tmp_path):
    bare = build(tmp_path, "[ready]\nspeeds = []")
    assert not (bare / "data/ready-drives.csv").exists() and not faults(bare)
    assert calling.run_json("diff", built, bare, code=1)["ready_drives"]["went"] == 8


def test_diff_names_the_drives_that_moved(built, tmp_path):
    new = build(tmp_path, FEW.format("3, 4, 5.5") + "[room]\nmin_rim = 4", "--formula", "3x2")
    answer = calling.run_json("diff", built, new, "--report", tmp_path / "changes.html", code=1)
    move, counts = answer["ready_moves"][0], answer["ready_drives"]
    assert (counts["appeared"], counts["went"], counts["changed"] + counts["same"]) == (4, 0, 8)
    for side, edition in (("old", built), ("new", new)):
        (line,) = (
            each
            for each in lines_of(edition)
            if all(float(each[key]) == float(move[key]) for key in ("steps", "last", "power"))
        )
        assert move[side] == float(line["centre_distances"])
    assert f"{move['new']:.2f}" in (tmp_path / "changes.html").read_text(encoding="utf-8")
    assert "sum of the centre distances moved most" in calling.run("diff", built, new, code=1).stdout
    listed = calling.run("diff", built, new, "--format", "csv", code=1).stdout
    assert listed.count("\nready,") == counts["appeared"] + counts["changed"]


def test_verify_finds_any_wrong_digit_up_to_the_grade(built):
    for place in each_digit_changed(built / "data/ready-drives.csv", r"\n1\.58,250,[^\n]*precise-\d"):
        assert any("ready-drives.csv" in fault for fault in ready_faults(built)), place


def test_verify_recomputes_rims_and_clearances(built):
    line = lines_of(built)[-1]
    thicker = f"{line['shafts'].rpartition(' ')[0]} 200"
    with edited(built / "data/ready-drives.csv", lambda text: text.replace(line["shafts"], thicker)):
        found, spindle = "\n".join(ready_faults(built)), len(line["shafts"].split())
    assert f"on shaft {spindle} has a rim of only" in found and f"clears shaft {spindle} by only" in found


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("speeds = [12, 18]", "a row is φ and then its numbers of speeds"),
        ("speeds = [[12, 18]]", "is no φ"),
        ("speeds = [[1.3, 12]]", "no tables at φ 1.3"),
        ("speeds = [[1.26, 6], [1.26, 8]]", "has two rows"),
        ("speeds = [[1.26, 48]]", "more than max_steps"),
        ("powers = [4, 3]", "List the powers rising"),
        ("lowest_last = 3000", "no speed of the series lies"),
    ],
)
def test_a_mistake_in_the_profile_is_named(tmp_path, settings, said):
    with pytest.raises(InputError, match=f"line 2.*{said}"):
        profile_of(tmp_path, f"[ready]\n{settings}\n")


def test_verify_reads_back_two_sets_and_empty_cells_from_both_publications(tmp_path):
    out = build(tmp_path, TWO_SETS, "--only", "data,site,pdf", "--lang", "ru")
    lines, page = lines_of(out), out / "site/ru/ready/1.58.html"
    assert lines[2]["lack"] and len({line["teeth"] for line in lines}) == 3
    assert not faults(out)
    for pattern in (r'<span class="group">\d.*?</span>', r"power=7\.5&amp;[^,]*", r"<span>2 2</span>.*?<small>.*?\d\d"):
        for place in each_digit_changed(page, pattern):
            assert any("ready/1.58.html" in fault for fault in ready_faults(out)), place
    # The heavy teeth at the light power are a sound line, but not the one that the book has.
    data = out / "data/ready-drives.csv"
    first, second = data.read_text(encoding="utf-8").splitlines()[1:3]
    with edited(data, lambda text: text.replace(first, second.replace('",7.5,', '",1.5,'))):
        assert any(fault.startswith("pdf/ru/handbook.pdf, the ready drives") for fault in ready_faults(out))
