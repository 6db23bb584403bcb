"""An edition's data, made and verified in this process."""

import csv
import random
import re
from contextlib import contextmanager

from toothtables.building.fingerprint import as_built, fingerprint_of
from toothtables.building.staging import Output
from toothtables.companions import COMPANIONS
from toothtables.publish.data import write_data
from toothtables.typesetting.language import language
from toothtables.verify.edition import verify_edition
from volumes import small_edition

FILES = ("rows.csv", "more-rows.csv")


def data_edition(folder, settings, *names):
    """What `build --only data` writes for entries such as `1.41-3x2`, which must be in the catalogue's order."""
    (folder / "store").mkdir(parents=True)
    edition, output = small_edition(folder / "store", settings, *names), Output(folder / "out")
    with output.locked():
        output.staged("data").mkdir()
        write_data(edition, output.staged("data"))
        output.swap_in(["data"], fingerprint_of(edition.profile, edition.entries, edition.languages))
    return output.folder


def rows_of(folder, files=FILES):
    texts = ((folder / "data" / name).read_text(encoding="utf-8") for name in files)
    return [row for text in texts for row in csv.DictReader(text.splitlines())]


def verified(folder, sample=0):
    def grade_name(code, name):
        return language(code).grade(name)

    checks = {each.name: each.check for each in COMPANIONS}
    return verify_edition(folder, sample=sample, seed=0, grade_name=grade_name, as_built=as_built, companions=checks)


def faults(folder, sample=0):
    return verified(folder, sample).faults


@contextmanager
def edited(path, change):
    original = path.read_bytes()
    text = change(original.decode())
    assert text != original.decode()
    path.write_bytes(text.encode())
    yield
    path.write_bytes(original)


def each_digit_changed(path, pattern, once_a_number=False):
    """Change one digit at a time within the first match, and yield the text that leads up to it."""
    text = path.read_text(encoding="utf-8")
    found = re.search(pattern, text, re.DOTALL)
    places = [at for at in range(*found.span()) if text[at].isdecimal()]
    if once_a_number:
        chance, numbers = random.Random(1), re.compile(r"\d[\d.]*").finditer(text, *found.span())
        places = [chance.choice([at for at in range(*each.span()) if text[at] != "."]) for each in numbers]
    assert len(places) > 5
    for at in places:
        with edited(path, lambda _, at=at: text[:at] + str((int(text[at]) + 1) % 10) + text[at + 1 :]):
            yield text[max(at - 60, 0) : at + 1]
