"""An owned set, pitches and lists, as people type and save them."""

from fractions import Fraction

import pytest

from toothtables.common.problems import InputError
from toothtables.companions.change_gears.gear_set import read_gears
from toothtables.companions.change_gears.lists import gearbox_items, gearbox_of, parse_product, parse_threads
from toothtables.companions.change_gears.pitch import parse_pitch

SET = [20, 25, 40, 40, 127]


@pytest.mark.parametrize(
    "text",
    [
        "20\n25\n40\n40\n127\n",
        "20,25,40,40,127",
        "#### SET ####\n#LATHE\n2.0E+01\n2,5E+01\n40x2 #two\n1.27E+02",
        "Lathe 16K20, change gears\r\n\r\n20; 25; 40 x 2; 127;\r\n",
        "# my set\n20T 25T  # новые\n2×40T\n127T\n",
        "Gears: 20, 25, 40 (2)\nSpare: 127\n",
        "Сменные колёса\nz = 20\nz = 25\nz = 40 (2 шт.)\nz = 127\n",
        "teeth\n20.0\n25.0\n40.0\n40.0\n127.0\n",
        '"20,00"\n"25,00"\n"40,00"\n"40,00"\n"127,00"\n',
        "- 20 teeth\n- 25 teeth\n- 40 teeth\n- 40 teeth\n- 127 teeth\n",
        "teeth,count\n20,1\n25,\n30,0\n40,2\n127,1\nTotal,5\n",
        "sep=;\nКомплект;;;\n№;Модуль;Число зубьев;Кол-во\n1;1,5;20;1\n2;1,5;25;1\n3;1,5;40;2,0\n4;1,5;127;1\n",
        "Qty\tGear\tNote\n1\t20\tworn\n1\t25\t\n2\t40\tsince 1985\n1\t127\t\n",
        "#,Tooth count,Bore\n11,20,22\n12,25,22\n13,40,22\n14,40,22\n15,127,22\n",
        "teeth  count\n   20      1\n   25      1\n   40      2\n  127      1\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_set_as_people_save_it(tmp_path, text, encoding):
    path = tmp_path / "set.csv"
    path.write_bytes(text.replace("×", "х" if encoding == "cp1251" else "×").encode(encoding))
    assert read_gears(str(path)) == SET


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("20 25 3O\n40 45", "line 1: '3O' is not a number of teeth"),
        ("Gears 20 25\n40 45", "line 1: 'Gears'"),
        ("20\n25.5\n40", "line 2: '25.5'"),
        ("20\n#REF!\n40", "line 2: '#REF!'"),
        ("about 20\n25\n40", "line 1: 'about'"),
        ("teeth\n#DIV/0!\n25\n40", "line 2: '#DIV/0!'"),
        ("teeth,count\n20,####\n25,1", "line 2: '####'"),
        ("20\n-25\n40", "line 2: '-25'"),
        ("20,1\n25,2", "headed `teeth` and `count`"),
        ("20 30x40", "may be two gears"),
        ("20 25 1270", "not 1270"),
        ("teeth,count\n20,two\n30,1", "line 2: 'two' is not a number of gears"),
        ("teeth,count\n20,999999", "at most 100 gears"),
        ("# nothing\n", "at least two gears"),
        ("20 " * 1000, "over 2000 characters"),
    ],
)
def test_a_doubtful_file_is_refused(tmp_path, text, words):
    (tmp_path / "set.txt").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        read_gears(str(tmp_path / "set.txt"))
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        *[("1,75 мм", "7/4"), ("11 TPI", "127/55"), ("11 1/2tpi", "254/115"), ("4½ tpi", "254/45")],
        *[('0.125"', "127/40"), ("11-1/2tpi", "254/115"), ("1-1/2", "3/2"), ("1/2", "1/2")],
        *[("M10x1.5", "3/2"), ("М10х1,5-6g", "3/2"), ("m8 × 1.25 LH", "5/4"), ("Tr40x14(P7)", "14")],
        *[("1/2-13", "127/65"), ('1/4"-20 UNC-2A', "127/100"), ("#10-32", "127/160"), ("4-40", "127/200")],
        *[("1-1/4-7", "127/35"), ("1 1/4-7", "127/35"), ("1-11 1/2 NPT", "254/115"), ("2-4.5", "254/45")],
    ],
)
def test_pitches_are_exact(text, mm):
    assert parse_pitch(text, "--thread").mm == Fraction(mm)


@pytest.mark.parametrize(
    "text", ["", "tpi", "0", "-1", "1/0", "M10x", "M0", "0dp", "1/2 UNC", "#10", "M16xPh3P1.5", "1.5cm", "nan", "1/2/3"]
)
def test_what_is_no_pitch_is_refused(text):
    with pytest.raises(InputError, match="--thread"):
        parse_pitch(text, "--thread")


@pytest.mark.parametrize(
    ("text", "mm"),
    [("20dp", 3.98982), ("DP 20", 3.98982), ("m1.25", 3.92699), ("модуль 1,25", 3.92699), ("M2", 6.28319)],
)
def test_worms(text, mm):
    assert float(parse_pitch(text, "--thread").mm) == pytest.approx(mm, abs=5e-6)


@pytest.mark.parametrize(
    ("text", "threads"),
    [
        ("0.5,0.75,1", "0.5 mm|0.75 mm|1 mm"),
        ("0,5 0,75; 1,25, 2", "0.5 mm|0.75 mm|1.25 mm|2 mm"),
        ("8tpi,10tpi 1.5 mm 20 tpi", "8 tpi|10 tpi|1.5 mm|20 tpi"),
        ("1/2-13 UNC, 1/4-20 M10x1,5 module 2 20 dp", "13 tpi|20 tpi|1.5 mm|module 2|20 DP"),
        ("1.5 1,5 0.004in", "1.5 mm|0.1016 mm"),
        ("1 1.5 20tpi 2", "1 mm|1.5 mm|20 tpi|2 mm"),
        ("1,2,3", "1 mm|2 mm|3 mm"),
        ("1,2 1,4 11,5tpi", "1.2 mm|1.4 mm|11.5 tpi"),
        ("1,25", "1.25 mm"),
        ("1 2 3mm 8tpi", "1 mm|2 mm|3 mm|8 tpi"),
        ("10-32 4-40 0.250-20 #6-48 0.5-3 UN 1/4-16", "32 tpi|40 tpi|20 tpi|48 tpi|3 tpi|16 tpi"),
        ("1/2-13,1/4-20,3/8-16", "13 tpi|20 tpi|16 tpi"),
    ],
)
def test_lists_of_threads(text, threads):
    assert "|".join(thread.short for thread in parse_threads(text, "--threads")) == threads


def test_the_usual_threads_join_a_list():
    metric, inch = (parse_threads(word, "--threads") for word in ("Metric", "inch"))
    assert parse_threads("metric inch 1.5 7", "--threads") == (*metric, *inch, parse_pitch("7", ""))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("8 10 12 tpi", "Give each its own"),
        *((text, "Give each its own") for text in ("8 10 12tpi", "8, 10, 12tpi", "8,10,12tpi", "11.5 12tpi")),
        *((text, "Give each its own") for text in ("8tpi 10 12", "16 20dp", "m1 1.5 2", "0.004 0.008in", "1/4 20tpi")),
        *((text, "Give each its own") for text in ("11 1/2tpi", "1.5 2mod", "dp16 20", "inch 8 10")),
        *((text, "a range") for text in ("0.5-3", "0,5–3", "1-3", "8-20", "8-32tpi", "80-4", "1/2-3")),
        *((text, "decimal comma") for text in ("1,25,1,5", "0,5,0,75", "1,5,2", "1,5mm,2mm", "M10x1,5,M12x1,75")),
        *((text, "one pitch or two") for text in ("1,2", "8,10tpi 1", "1 1/4", "1 3/4in")),
        ("1/2 13", "one thread or two"),
        ("M8 M10", "a metric thread or a worm"),
        ("1 1/4-7", "one thread or two"),
        ("metirc", "metric, inch"),
        ("", "not 0"),
        (" ".join(map(str, range(1, 82))), "not 81"),
    ],
)
def test_a_doubtful_list_of_threads_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        parse_threads(text, "--threads")


@pytest.mark.parametrize(
    "text", ["1 5/6 7/6", "1,5/6,7/6", "1:1; 5:6; 7:6", "1,0, 5 / 6, 1/2 * 7/3", "A=1 B = 5/6 7/6"]
)
def test_a_gearbox(text):
    positions = gearbox_of(gearbox_items(text, "--gearbox"), "--gearbox")
    assert [str(position.ratio) for position in positions] == ["1", "5/6", "7/6"]


@pytest.mark.parametrize(
    "text", ["", "1,2", "1,1,5,2", "8 12tpi", "8tpi 12", "1 0", "1 five", "A=1 A=2", "1 " * 61, "a-very-long-mark=1"]
)
def test_what_is_no_gearbox_is_refused(text):
    with pytest.raises(InputError, match="--gearbox"):
        gearbox_of(gearbox_items(text, "--gearbox"), "--gearbox")


@pytest.mark.parametrize("text", ["120/127 4/9", "120/127*", "2**3", "9999*9999"])
def test_what_is_no_product_is_refused(text):
    with pytest.raises(InputError, match="--constant"):
        parse_product(text, "--constant")
