"""The development of a sized drive for CAD: a DXF, full size, in millimetres."""

import io
from collections import defaultdict
from collections.abc import Sequence

from ezdxf import units, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import BYLAYER

from toothtables.drives.drawing.development import Development
from toothtables.drives.drawing.shapes import Layer, Point, Shape
from toothtables.drives.layout.model import LaidShaft
from toothtables.typesetting.language import Language

_LAYERS = {  # the colour's number, the line's weight in hundredths of a millimetre, and its type
    Layer.SHAFTS: (7, 50, "Continuous"),
    Layer.JOURNALS: (7, 50, "Continuous"),
    Layer.SPLINES: (7, 18, "Continuous"),
    Layer.GEARS: (7, 50, "Continuous"),
    Layer.HUBS: (7, 35, "Continuous"),
    Layer.KEYS: (7, 35, "Continuous"),
    Layer.PULLEYS: (7, 50, "Continuous"),
    Layer.BEARINGS: (7, 35, "Continuous"),
    Layer.WALLS: (7, 50, "Continuous"),
    Layer.STROKES: (3, 18, "DASHED"),
    Layer.CENTRE_LINES: (1, 18, "CHAIN"),
    Layer.PITCH_LINES: (1, 18, "CHAIN"),
    Layer.PARTED_MESHES: (8, 25, "DASHED"),
    "HATCHING": (8, 18, "Continuous"),
    "DIMENSIONS": (5, 18, "Continuous"),
    "LENGTHS": (5, 18, "Continuous"),
    "TEXT": (7, 25, "Continuous"),
}
_LETTER, _SMALL_LETTER, _LANE, _OVERRUN = 5.0, 3.5, 15.0, 5.0
_STYLE = "LAYOUT"
_START, _END = TextEntityAlignment.MIDDLE_LEFT, TextEntityAlignment.MIDDLE_RIGHT


def dxf_bytes(drawn: Development, names: Sequence[str], notes: Sequence[str], lang: Language) -> bytes:
    """`names` are the shafts', by number, and `notes` are lines of text to stand under the drawing."""
    sheet, extent = _Sheet(lang), drawn.extent
    for shape in drawn.shapes:
        sheet.shape(shape)
    _label(sheet, drawn, names, lang)
    for top, distance, lane in drawn.distances:
        x, y = extent.left - _OVERRUN, top + distance
        sheet.dimension((x, y), (x, top), (extent.left - _LANE * (lane + 1.5), top), "DIMENSIONS")
    for left, length, lane in drawn.lengths:
        y = extent.bottom
        sheet.dimension((left, y), (left + length, y), (left, y + _LANE * (lane + 1)), "LENGTHS")
    for start, end, y in drawn.strokes:
        sheet.dimension((start, y), (end, y), (start, y), Layer.STROKES)
    for row, note in enumerate(notes):
        sheet.text(note, (extent.left, extent.bottom + 3 * _LANE + 2 * _LETTER * row), _START)
    return sheet.finished()


def _label(sheet: "_Sheet", drawn: Development, names: Sequence[str], lang: Language) -> None:
    """Each shaft with its size and its bearings, and each gear with its teeth and its module."""
    labels: defaultdict[float, list[str]] = defaultdict(list)
    for number, shaft in drawn.layout.shafts.items():
        labels[drawn.axes[number]].append(_shaft_label(names[number], shaft, lang))
        for support in shaft.supports:
            if support.bearing:
                place = support.at, drawn.axes[number] - 1
                sheet.text(support.bearing.designation, place, TextEntityAlignment.BOTTOM_CENTER, _SMALL_LETTER * 0.7)
    for axis, own in labels.items():
        sheet.text("; ".join(own), (drawn.extent.right + 2 * _OVERRUN, axis), _START)
    for each, outline, outward in drawn.gears:
        height, axis = min(_SMALL_LETTER, each.width / 2), drawn.axes[each.shaft]
        place = (outline.left + outline.right) / 2, axis + outward * (each.gear.root_diameter / 2 - 1)
        text = f"z{each.gear.teeth} m{lang.number(each.gear.module)}"
        sheet.text(text, place, _START if outward > 0 else _END, height, upright=False)


def _shaft_label(name: str, shaft: LaidShaft, lang: Language) -> str:
    if shaft.size is None:
        return name
    core, outside = shaft.size
    return (
        f"{name}: %%c{lang.number(core)}" if core == outside else f"{name}: {lang.number(core)}×{lang.number(outside)}"
    )


class _Sheet:
    """A development's y runs down, and a DXF's up."""

    def __init__(self, lang: Language) -> None:
        self._document = _document(lang)
        self._space = self._document.modelspace()

    def shape(self, shape: Shape) -> None:
        points, layer = [_turned(point) for point in shape.points], {"layer": str(shape.layer)}
        if len(points) == 2:
            self._space.add_line(points[0], points[1], dxfattribs=layer)
        else:
            self._space.add_lwpolyline(points, close=True, dxfattribs=layer)
        if shape.layer is Layer.WALLS:
            hatch = self._space.add_hatch(color=BYLAYER, dxfattribs={"layer": "HATCHING"})
            hatch.set_pattern_fill("ANSI31", color=BYLAYER)
            hatch.paths.add_polyline_path(points)

    def text(
        self, text: str, at: Point, align: TextEntityAlignment, height: float = _LETTER, upright: bool = True
    ) -> None:
        style = {"layer": "TEXT", "style": _STYLE}
        entity = self._space.add_text(text, height=height, rotation=0 if upright else 90, dxfattribs=style)
        entity.set_placement(_turned(at), align=align)

    def dimension(self, start: Point, end: Point, through: Point, layer: str) -> None:
        self._space.add_linear_dim(
            base=_turned(through),
            p1=_turned(start),
            p2=_turned(end),
            angle=90 if start[0] == end[0] else 0,
            dimstyle=_STYLE,
            dxfattribs={"layer": str(layer)},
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
        document.layers.add(str(name), color=colour, lineweight=weight, linetype=linetype)
    document.header["$LWDISPLAY"] = 1  # or CAD shows every line alike
    document.styles.add(_STYLE, font="arial.ttf")
    figures = {"dimtxt": _LETTER, "dimasz": 4, "dimexe": 2, "dimexo": 0, "dimgap": 1.5, "dimtad": 1, "dimlfac": 1}
    # Three decimals, less any trailing zeros.
    decimals = {"dimdec": 3, "dimzin": 8, "dimdsep": ord(lang.number(0.5)[1])}
    document.dimstyles.add(_STYLE, dxfattribs={"dimtxsty": _STYLE, **figures, **decimals})
    return document


def _turned(point: Point) -> Point:
    return point[0], -point[1]
