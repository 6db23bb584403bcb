"""What the finder's English sheet shows of a drive, and what the Python says that it should."""

import pytest

# Asks as Back and Forward do, and opens the recommended drive's sheet where the answer is a card.
SHOWN = """async queries => {
    const all = selector => [...document.querySelectorAll(`#sheet:not([hidden]) ${selector}`)];
    const read = ({textContent: text}) => /^[+−]?[\\d.]+$/.test(text) ? Number(text.replace("−", "-")) : text;
    const rows = slot => all(`[data-slot="${slot}"] tr`).map(({cells}) => [...cells].map(read));
    const show = address => { history.pushState(null, "", address); return showAddress(); };
    const found = [];
    for (const query of queries) {
        await show(`?${query}`);
        const link = document.querySelector("#comparison:not([hidden]) .primary");
        if (link) await show(link.getAttribute("href"));
        found.push(all("h2").length ? {
            teeth: all('[data-slot="groups"] b').map(pair => pair.textContent.replaceAll("Ø", "").split("·")).flat(),
            steps: rows("steps").map(cells => [cells[0], cells[2], cells[5]]),
            grade: all('[data-slot="grade"]')[0].textContent,
            passed: !all('[data-fact="verdict"].missed').length,
            tolerance: all('[data-slot="summary"]')[0].textContent.includes("% is met"),
            warnings: all("#warnings li").map(item => item.dataset.kind),
            unsound: all(".unsound").length > 0,
            shafts: rows("shafts").map(cells => [cells[1], cells[4], cells[6], cells[7]]),
            bearings: rows("bearings").map(cells => [cells.at(-5), String(cells.at(-2)).replace("*", "")]),
            walls: all('[data-fact="walls"]').map(fact => fact.textContent.match(/[\\d.]+/g).map(Number))[0],
            stages: rows("stages").map(cells => cells.slice(1)),
            safeties: rows("stresses").map(cells => [cells.at(-5), cells.at(-4), cells.at(-1)]),
            gears: rows("cut").map(cells => cells.slice(-10, -1)),
            belts: rows("belts").map(cells => [cells[1], parseInt(cells[2]) || null, ...cells.slice(3, -2)]),
        } : null);
    }
    return found;
}"""

GOVERNORS = {"root": "bending", "rim": "a rim", "clearance": "a clearance", "least module": "the least module"}


def printed(figures, decimals=3):
    return pytest.approx(figures, abs=0.51 * 10**-decimals)


def sizing_tables(sizing):
    """The sheet's tables for a `Sizing`, to their printed decimals."""

    def shaft(each):
        size = f"Ø{each.diameter:g}" if each.is_seat else each.diameter and f"{each.diameter:g}×{each.outside:g}"
        return [each.step.number, pytest.approx(each.torque, rel=6e-4), size or "—", printed(each.sag or "—")]

    def stage(each):
        lengths = each.strength_module, each.module, each.face_width, each.centre_distance
        modules = dict.fromkeys([each.module, *(own.mesh.module for own in each.pairs)])
        if len(modules) > 1:
            lengths = lengths[0], "/".join(f"{module:g}" for module in modules), *lengths[2:]
        return [*lengths, printed(each.velocity, 1), GOVERNORS.get(each.governed_by, each.governed_by)]

    def gear(each, width):
        circles = each.pitch_diameter, each.tip_diameter, each.root_diameter
        return printed([each.teeth, each.module, each.shift, width, *circles, each.span_teeth, each.span])

    def belt(each):
        sizes = each.length, each.centre_distance, each.wrap, each.speed
        return [each.section.name, each.count, *(printed(size, 1) for size in sizes)]

    sized = [each for each in sizing.stages if each.module]
    return {
        "shafts": list(map(shaft, sizing.shafts)),
        "bearings": [
            [printed(own.at), own.bearing.designation if own.bearing else "—"]
            for each in sizing.shafts
            for own in each.supports
        ],
        "walls": printed(list(sizing.layout.walls)) if sizing.passed else None,
        "stages": [stage(each) if each.module else ["No module serves."] for each in sizing.stages],
        "safeties": [
            [str(case.pair), case.step.number, printed(safety)]
            for each in sized
            for case, safety in (
                (each.pitting, each.pitting.rating.safety_pitting),
                (each.root, each.root.rating.safety_root),
            )
        ],
        "gears": [gear(own, pair.face_width) for each in sized for pair in each.pairs for own in pair.gears],
        "belts": list(map(belt, sizing.belts)),
    }
