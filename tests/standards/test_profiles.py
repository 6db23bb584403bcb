"""Profiles: what they inherit, how they may be typed, and what is refused."""

import re
import runpy
import subprocess
import sys
from dataclasses import replace

import pytest
import renard

from calling import run, run_json
from running import ROOT
from toothtables.common.problems import InputError
from toothtables.common.resources import PACKAGE
from toothtables.kinematics.series import Phi
from toothtables.reading import fields
from toothtables.standards.inheritance import BUILT_IN, LATER_KEYS, profile_of
from toothtables.standards.loading import load_profile
from toothtables.standards.profile_file import MAX_CHAIN
from toothtables.standards.profile_keys import MAX_TERMS, ProfileFile
from toothtables.standards.profile_text import filled_in
from toothtables.standards.series import named_series
from toothtables.standards.sizing_keys import BeltSection, Steel
from toothtables.tables import catalogue

WORKS = ROOT / "examples" / "works-standard.toml"
OWN_TERMS = """
title = '=1+1 <script> {{ 1+1 }} "quoted" \\ # kept'
series = [1, 1.5, 2.2, 3.3, 4.7, 6.8]
strides = [1]
[grades]
"Class 1.5" = [-1.1, 2.3]
точный = 0.7
[steels."Сталь 1.2"]
treatment = "nitrided"
"""


@pytest.fixture
def load(tmp_path):
    def save_and_load(text, name="mine.toml", encoding="utf-8"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode(encoding))
        return load_profile(tmp_path / name)

    return save_and_load


@pytest.mark.parametrize("name", BUILT_IN)
def test_built_in_profiles_pass_the_validation_that_they_skip(name):
    assert load_profile(PACKAGE / "standards/profiles" / f"{name}.toml") == load_profile(name.upper())


def test_a_built_in_profile_loads_without_pydantic():
    code = "import sys, toothtables.standards.loading as p; p.load_profile('din804'); print('pydantic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"


def test_r80_agrees_with_renard():
    assert named_series()["R80"].terms == renard.series(renard.R80)


def test_a_file_changes_only_what_it_sets(load, r40):
    assert load("[limits]\nmax_sum = 100") == replace(r40, name="mine", limits=replace(r40.limits, max_sum=100))


@pytest.mark.parametrize(
    ("series", "phis"),
    [("R20", "1.12 1.26 1.41 1.58 1.78 2"), ("r10", "1.26 1.58 2"), ("R80", "1.06 1.12 1.26 1.41 1.58 1.78 2")],
)
def test_a_new_series_keeps_the_ratios_that_it_has(load, series, phis):
    assert " ".join(map(str, load(f"series = '{series}'").phis)) == phis


def test_grades_are_replaced_together_and_ordered_by_width(load):
    grades = load("[grades]\nFine = 2\nNORMAL_1 = [-2, 3]").grading.grades
    assert [(grade.name, grade.low, grade.high) for grade in grades] == [("normal-1", -2, 3), ("Fine", -1, 1)]


def test_extends_starts_from_each_file_and_never_gives_the_name(load):
    load("extends = 'DIN804'\nname = 'Base'\ntitle = 'Ours'\n[limits]\nmin_teeth = 20", "shared/base.toml")
    load("extends = 'base'\n[limits]\nmax_sum = 100", "shared/shop.toml")
    profile = load("extends = 'shared\\shop.toml'")
    assert (profile.name, profile.title, profile.second_hand) == ("mine", "Ours", True)
    assert (profile.limits.min_teeth, profile.limits.max_sum) == (20, 100)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_profile_as_it_is_really_typed(load, encoding):
    clean = load(
        'name = "Ряд 7"\nseries = [1.0, 1.6, 2.5, 4.0, 6.3]\nstrides = [1, 2]\npaper = "A4"\nsecond_hand = true\n'
        "[limits]\nmin_ratio = 0.25\nmax_ratio = 2.05\nforbidden_teeth = [53, 59]\n[grades]\na = [-2.5, 3]\nb = [-2, 3]"
    )
    typed = (
        "NAME = «Ряд 7»\r\nSeries = [10, 16,0, 25,0; 40, 63, 100]\r\nstrides = [2,1]\r\npaper = а4\r\n"
        "Second-Hand = True\r\n[LIMITS]\r\nMin Ratio = 0,25\r\nmax_ratio = 2,050\r\nforbidden_teeth = 59, 53\r\n"
        "[Grades]\r\na = [-2,5, 3]\r\nb = [-2,3]"
    )
    assert load(typed, encoding=encoding) == clean


@pytest.mark.parametrize("source", [*BUILT_IN, WORKS, OWN_TERMS], ids=lambda source: str(source)[-8:])
def test_the_shown_profile_loads_back(load, source):
    profile = load(source) if source is OWN_TERMS else load_profile(source)
    assert load(filled_in(profile), "shown.toml") == profile


def test_the_limits_leave_room_for_real_use(load):
    profile = load(
        f"series = 'R80'\nstrides = {list(range(1, 25))}\n[limits]\nmax_sum = 200\n"
        "[formulas]\ngroup_sizes = [2, 3, 4, 5, 6, 8]\nmax_groups = 5\nmax_steps = 72"
    )
    assert len(catalogue.entries(profile)) * catalogue.tables_per_entry(profile) > 10 * 13_680


def test_every_stride_of_the_finest_series_has_its_own_name():
    assert len({Phi(stride, MAX_TERMS).name for stride in range(1, MAX_TERMS + 1)}) == MAX_TERMS


R10_LESS_ONE = "series = [1, 1.25, 1.6, 2, 2.5, 4, 5, 6.3, 8]"
EVERY_FORMULA = "strides = [1, 2]\nseries = 'R80'\n[formulas]\nmax_steps = 256\nmax_groups = 6\ngroup_sizes = "


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file sets nothing"),
        ("[limits]\nmin_teth = 20", "line 2, limits.min_teth: there is no such key. Did you mean `min_teeth`?"),
        ("[limit]\nmin_teeth = 20", "line 1, limit: there is no such key. Did you mean `limits`?"),
        ("max_sum = 100", "Did you mean `max_sum`? Put it under [limits]."),
        ("[limits]\nseries = 'R20'", "Put it above the first [section]."),
        ("[grades]\nfine = 2\nbalance = 0.2", "line 3, grades.balance: this key is not a grade"),
        ("colour = 1", "there is no such key. Use extends, name"),
        ("limits = 1", "line 1, limits: this is a section"),
        ("name = 'a'\nNAME = 'b'", "line 2, NAME: this is given twice"),
        ('title = "a\\u0007"', "title: this has a control character"),
        ("paper = 'A3'", 'paper: \'A3\' is not known. Use "A4" or "Letter".'),
        ("languages = []", "languages: the list is empty"),
        ("series = 'R30'", "series: 'R30' is not known"),
        ("series = [1, 2.5,\n1.6, 4, 6.3]", "line 2, series: the terms must rise, but 1.6 follows 2.5"),
        (R10_LESS_ONE, "a term seems to be missing after 2.5"),
        ("series = [1, 2, 4, 8, 16]", "List one decade, from 1 to under 10"),
        ("series = [1,00,1,60,2,50,4,00,6,30]", "makes no sense with or without decimal commas"),
        ("series = [1, 1.4, 1.9, 2.7, 3.7, 5.2, 7.2]", "has none of the inherited values of φ"),
        ("series_name = 'R40'\nseries = 'R20'", "series_name: these terms are not those of R40"),
        ("strides = [1.26]", "A stride counts terms of the series"),
        ("strides = [4, 4]", "strides: 4 is listed twice"),
        ("strides = [41]", "the stride 41 is longer than the series' decade"),
        ("strides = [40]", "strides: there is no formula"),
        ("[formulas]\nmax_steps = 2\ngroup_sizes = [3]", "formulas.max_steps: there is no formula"),
        ("[limits]\nmax_sum = 100000", "limits.max_sum: 100000 is out of range. Give a value from 6 to 250."),
        ("[limits]\nmax_sum = nan", "limits.max_sum: 'nan' is not a number"),
        ("[limits]\nmin_teeth = 18,5", "18,5 is not a whole number"),
        ("[limits]\nmin_teeth = 70", "line 2, limits.min_teeth: no pair fits"),
        ("[limits]\nmin_ratio = 3", "limits.min_ratio: min_ratio = 3 is not below max_ratio = 2.05"),
        ("[limits]\nmax_sum = 37\nforbidden_teeth = [18]", "limits.forbidden_teeth: no pair of teeth"),
        ("[rules]\nmax_early_ratio = 0.2", "rules.max_early_ratio: max_early_ratio = 0.2 is not above min_ratio"),
        ("[companions]\nfeed_max_ratio = 0.1", "companions.feed_max_ratio: feed_min_ratio = 0.196 is not below"),
        ("[companions]\nmax_gear = 12", "max_gear = 12 is below min_teeth"),
        ("[grades]\nfine = [3, -2]", "line 2, grades.fine: a band is the lowest error and then the highest"),
        ("[grades]\nfine = 2\nFINE = 3", "this grade is given twice"),
        (
            EVERY_FORMULA + str(list(range(2, 13))) + "\n[limits]\nmin_ratio = 0.05\nmax_ratio = 20",
            "over 500000 tables",
        ),
        ("[textbook]\nmin_ratio = 3", "line 2, textbook.min_ratio: min_ratio = 3 is not below max_ratio = 2"),
        ("[textbook]\nmin_teeth = 61", "line 2, textbook.min_teeth: the textbook layout has no pair"),
        ("[belt]\nmin_speed = 30", "line 2, belt.min_speed: min_speed = 30 is not below max_speed = 25"),
        ("[belt_sections.C]\nc1 = 1.4", "belt_sections.C: a new belt needs all its figures. Add min_pulley"),
        ("[belt_sections.A]\nmin_pulley = 200", "A has min_pulley = 200, which is above its max_pulley = 180"),
        ("[room]\nsplines = [[26, 30], [23, 26]]", "23 × 26 follows 26 × 30"),
        ("[room]\nsplines = [[26, 23]]", "a spline is its core and then its outside"),
        ("[belt]\nmax_pulley = 50", "line 2, belt.max_pulley: min_pulley = 63 is above max_pulley = 50"),
        ("[belt]\nmin_pulley = 64\nmax_pulley = 70", "belt.min_pulley: no diameter of R20 lies from 64 to 70"),
        ("[sizing]\nsteel = '40X'", "line 2, sizing.steel: there is no steel '40X'"),
        ("[sizing]\nmodules = [2,\n1]", "line 3, sizing.modules: 1 follows 2"),
        ("[sizing]\nmodules = []", "the list has 0 modules"),
        ("[sizing]\nmesh_efficiency = 97", "sizing.mesh_efficiency: 97 is out of range"),
        ("[sizing]\nblock_of_two = 8", "sizing.block_of_two: block_of_three = 7 is below block_of_two = 8"),
        ("[steels.40X]\nflank_limit = 900", "line 1, steels.40X: a new steel needs its `treatment`"),
        ("[steels.nitrided]\nflank_limt = 900", "line 1, steels.nitrided: a steel has no key `flank_limt`. Did you"),
        ("[steels.nitrided]\n\nRoot_Limit = 9", "line 3, steels.nitrided.root_limit: 9 is out of range"),
        ("[steels.nitrided]\nflank_limit = 400", "line 1, steels.nitrided: nitrided has root_limit = 420, which is"),
        ("[steels.1.7131]\ntreatment = 'nitrided'", "a steel's name with a point in it needs quotes"),
        ("[steels]\nflank_limit = 900", "line 2, steels.flank_limit: a steel is a section"),
        ("extends = 'din840'", "line 1, extends: there is no profile 'din840'. Did you mean din804?"),
        ("extends = 'mine.toml'", "line 1, extends: the profiles extend each other in a circle: mine.toml → mine.toml"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_profile_names_the_key_and_the_cause(load, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load(text)


def test_a_works_steel_starts_from_its_treatment_and_merges_key_by_key(load, r40):
    load("[sizing]\nsteel = '40x'\n[steels.40X]\nTreatment = Induction hardened\nflank_limit = 1050", "base.toml")
    profile = load("extends = 'base'\n[steels.40x]\nroot_limit = 300\n[steels.NITRIDED]\nflank_limit = 1000")
    assert profile.steel() == replace(r40.steel("induction-hardened"), name="40X", flank_limit=1050, root_limit=300)
    assert profile.steel("nitrided") == replace(r40.steel("nitrided"), flank_limit=1000)


@pytest.mark.parametrize(
    "text",
    [
        "[limits]\nmin_teeth = 12\nmax_sum = 38",
        "[limits]\nmin_ratio = 2.2\nmax_ratio = 9\n[rules]\nmax_early_ratio = 5",
        "[grades]\nsteels = 2\nsteel = 3\nlife = 4\nsizing = 5\nfast_shaft = 6\nslip = 7",
    ],
    ids=["no textbook teeth", "no textbook ratio", "grades named like later keys"],
)
def test_the_later_sections_refuse_no_profile_of_the_first_release(load, text):
    profile = load(text)
    assert load(filled_in(profile), "shown.toml") == profile


def test_settings_without_the_later_keys_open_whole(r40):
    assert profile_of({key: value for key, value in r40.settings().items() if key not in LATER_KEYS}) == r40


def test_settings_of_the_second_release_get_the_keys_for_room_and_belts(r40):
    old = {key: value for key, value in r40.settings().items() if key not in ("room", "belt_sections")}
    old["belt"] = {key: old["belt"][key] for key in ("pulley_series", "min_pulley", "max_pulley", "slip")}
    old["sizing"] = {key: value for key, value in old["sizing"].items() if not key.startswith("least_module")}
    assert profile_of(old) == r40


def test_a_works_has_its_own_splines_and_belts(load, r40):
    profile = load("[room]\nsplines = [[20,20], [25, 25]]\n[belt_sections.a]\nmin_pulley = 90")
    assert profile.room.splines == ((20, 20), (25, 25))
    assert profile.belt_sections == (replace(r40.belt_sections[0], min_pulley=90), r40.belt_sections[1])
    assert load(filled_in(profile), "shown.toml") == profile


def test_a_clash_is_put_down_to_the_file_that_caused_it(load):
    load("[limits]\nmax_sum = 60", "base.toml")
    with pytest.raises(InputError, match=r"mine\.toml, line 3, limits\.min_teeth: no pair fits"):
        load("extends = 'base.toml'\n[limits]\nmin_teeth = 31")


def test_a_chain_of_files_has_a_limit(load):
    load("name = 'first'", "0.toml")
    for link in range(1, MAX_CHAIN):
        load(f"extends = '{link - 1}.toml'", f"{link}.toml")
    with pytest.raises(InputError, match=f"over {MAX_CHAIN} files"):
        load(f"extends = '{MAX_CHAIN - 1}.toml'")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("notes.txt", "title = 'private'"),
        ("other.toml", "private = 'private'"),
        ("other.toml", "series = 'private'\nowner = 'me'"),
        ("other.toml", "[private]\n[private]"),
        ("other.toml", "private words"),
        ("link.toml", "title = 'private'"),
    ],
)
def test_a_file_that_is_no_profile_is_neither_used_nor_quoted(load, tmp_path, name, content):
    if name == "link.toml":
        (tmp_path / name).symlink_to("notes.txt")
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError) as refusal:
        load(f"extends = '{name}'")
    assert "private" not in str(refusal.value).replace(str(tmp_path), "")


def test_the_reference_is_current_and_has_every_key(r40):
    page = (ROOT / "docs" / "profile-keys.md").read_text("utf-8")
    assert page == runpy.run_path(ROOT / "scripts/profile_keys.py")["reference"](), "Run scripts/profile_keys.py."
    models = ProfileFile, *fields.sections(ProfileFile).values(), Steel, BeltSection
    keys = [key for model in models for key in model.model_fields if not isinstance(r40.settings().get(key), dict)]
    assert sorted(re.findall(r"^\| `(\w+)` \|", page, re.MULTILINE)) == sorted(keys) and "None" not in page
    assert set(ProfileFile.model_fields) == {"extends", *r40.settings()}


def test_listing_and_showing(load):
    listed = {each["name"]: each["tables"] for each in run_json("profiles")["profiles"]}
    assert list(listed) == ["r40", "r40u", "feeds", "din804"]
    assert listed["r40"] == 13_680
    assert run_json("profiles", "din804")["grades"] == {"with-motor": [-2, 6], "gears": [-2, 3]}
    assert "limits.max_ratio,2.9\n" in run("profiles", "feeds", "--format", "csv").stdout
    assert load(run("profiles", WORKS).stdout) == load_profile(WORKS)
    assert "Give one of r40, r40u" in run("profiles", "r41", code=2).stderr


@pytest.mark.parametrize("parent", ["r40", WORKS])
def test_a_starter_changes_nothing_and_is_never_overwritten(load, tmp_path, parent):
    path, same = tmp_path / "shop.toml", replace(load_profile(parent), name="shop")
    run("profiles", parent, "--new", path)
    text = path.read_text("utf-8")
    assert load_profile(path) == same
    assert load(re.sub(r"(?m)^# (?=[\w-]+ = |  \[|\])", "", text)) == same
    assert "already there" in run("profiles", "feeds", "--new", path, code=2).stderr
    assert path.read_text("utf-8") == text
