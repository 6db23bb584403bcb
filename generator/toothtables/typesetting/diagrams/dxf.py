"""The flat layout of a sized drive for CAD: a DXF, full size, in millimetres."""

import io
from collections import defaultdict
from collections.abc import Sequence

from ezdxf import units, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new

from toothtables.typesetting.diagrams.plan import Box, Plan, PlannedShaft, Point
from toothtables.typesetting.language import Language

_LAYERS = {  # the colour's number, the line's weight in hundredths of a millimetre, and its type
    "SHAFTS": (7, 50, "Continuous"),
    "GEARS": (7, 50, "Continuous"),
    "BEARINGS": (8, 25, "Continuous"),
    "CENTRE_LINES": (1, 18, "CHAIN"),
    "PITCH_LINES": (1, 18, "CHAIN"),
    "PARTED_MESHES": (8, 25, "DASHED"),
    "DIMENSIONS": (5, 18, "Continuous"),
    "TEXT": (7, 25, "Continuous"),
}
_LETTER, _SMALL_LETTER, _LANE, _OVERRUN = 5.0, 2.5, 15.0, 5.0
_STYLE = "LAYOUT"


def dxf_bytes(plan: Plan, names: Sequence[str], notes: Sequence[str], lang: Language) -> bytes:
    """`names` are the shafts', by number, and `notes` are lines of text to stand under the drawing."""
    sheet, extent = _Sheet(lang), plan.extent
    labels: defaultdict[float, list[str]] = defaultdict(list)
    for shaft in plan.shafts:
        sheet.shaft(shaft)
        labels[shaft.axis].append(_shaft_label(names[shaft.number], shaft, lang))
    for axis, own in labels.items():
        sheet.line((extent.left - _OVERRUN, axis), (extent.right + _OVERRUN, axis), "CENTRE_LINES")
        sheet.text("; ".join(own), (extent.right + 2 * _OVERRUN, axis), TextEntityAlignment.MIDDLE_LEFT)
    for each in plan.gears:
        sheet.box(each.outline, "GEARS")
        for y in each.pitch_lines:
            sheet.line((each.outline.left - 1, y), (each.outline.right + 1, y), "PITCH_LINES")
        height = min(_SMALL_LETTER, (each.outline.right - each.outline.left) / 2)
        teeth, module = f"z{each.gear.teeth}", f"m{lang.number(each.gear.module)}"
        sheet.text(teeth, (each.x, each.axis - 1), TextEntityAlignment.MIDDLE_LEFT, height, upright=False)
        sheet.text(module, (each.x, each.axis + 1), TextEntityAlignment.MIDDLE_RIGHT, height, upright=False)
    for start, end in plan.parted:
        sheet.line(start, end, "PARTED_MESHES")
    for top, distance, lane in plan.dimensions:
        sheet.dimension(extent.left - _OVERRUN, top, distance, extent.left - _LANE * (lane + 1.5))
    for row, note in enumerate(notes):
        sheet.text(note, (extent.left, extent.bottom + _LETTER * (4 + 2 * row)), TextEntityAlignment.MIDDLE_LEFT)
    return sheet.finished()


def _shaft_label(name: str, shaft: PlannedShaft, lang: Language) -> str:
    core, outside, _ = shaft.size
    if not outside:
        return name
    return (
        f"{name}: %%c{lang.number(core)}" if core == outside else f"{name}: {lang.number(core)}×{lang.number(outside)}"
    )


class _Sheet:
    """A plan's y runs down, and a DXF's up."""

    def __init__(self, lang: Language) -> None:
        self._document = _document(lang)
        self._space = self._document.modelspace()

    def line(self, start: Point, end: Point, layer: str) -> None:
        self._space.add_line(_turned(start), _turned(end), dxfattribs={"layer": layer})

    def box(self, box: Box, layer: str) -> None:
        corners = (box.left, box.top), (box.right, box.top), (box.right, box.bottom), (box.left, box.bottom)
        self._space.add_lwpolyline(map(_turned, corners), close=True, dxfattribs={"layer": layer})

    def text(
        self, text: str, at: Point, align: TextEntityAlignment, height: float = _LETTER, upright: bool = True
    ) -> None:
        style = {"layer": "TEXT", "style": _STYLE}
        entity = self._space.add_text(text, height=height, rotation=0 if upright else 90, dxfattribs=style)
        entity.set_placement(_turned(at), align=align)

    def shaft(self, shaft: PlannedShaft) -> None:
        left, right = shaft.outline.left, shaft.outline.right
        if shaft.size.outside:
            self.box(shaft.outline, "SHAFTS")
        else:
            self.line((left, shaft.axis), (right, shaft.axis), "SHAFTS")
        for bearing in shaft.bearings:
            self.box(bearing, "BEARINGS")
            self.line((bearing.left, bearing.top), (bearing.right, bearing.bottom), "BEARINGS")
            self.line((bearing.left, bearing.bottom), (bearing.right, bearing.top), "BEARINGS")

    def dimension(self, x: float, top: float, distance: float, at: float) -> None:
        self._space.add_linear_dim(
            base=_turned((at, top)),
            p1=_turned((x, top + distance)),
            p2=_turned((x, top)),
            angle=90,
            dimstyle=_STYLE,
            dxfattribs={"layer": "DIMENSIONS"},
        ).render()

    def finished(self) -> bytes:
        zoom.extents(self._space, 1.1)
        stream = io.StringIO()
        self._document.write(stream)
        return self._document.encode(stream.getvalue())


def _document(lang: Language) -> Drawing:
    document = new("R2010", units=units.MM)
    document.linetypes.add("CHAIN", [16.5, 12, -2, 0.5, -2], description="Long dash and dot")
    document.linetypes.add("DASHED", [6, 4, -2], description="Dashed")
    for name, (colour, weight, linetype) in _LAYERS.items():
        document.layers.add(name, color=colour, lineweight=weight, linetype=linetype)
    document.styles.add(_STYLE, font="arial.ttf")
    figures = {"dimtxt": _LETTER, "dimasz": 4, "dimexe": 2, "dimexo": 0, "dimgap": 1.5, "dimtad": 1, "dimlfac": 1}
    # Three decimals, less any trailing zeros.
    decimals = {"dimdec": 3, "dimzin": 8, "dimdsep": ord(lang.number(0.5)[1])}
    document.dimstyles.add(_STYLE, dxfattribs={"dimtxsty": _STYLE, **figures, **decimals})
    return document


def _turned(point: Point) -> Point:
    return point[0], -point[1]
