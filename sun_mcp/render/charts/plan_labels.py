"""Where a plan's labels go, so that none covers another, a shape or the mapped ground.

Each label tries some places in turn. One that fits in none becomes a letter or a number, which a
key under the plan explains. All of this is geometry on the plan, so it is known before the figure,
whose height depends on the key.
"""

import string
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
import shapely.affinity
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from shapely.geometry.base import BaseGeometry

from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import Floats
from sun_mcp.render import phrases
from sun_mcp.render.fonts import families_for
from sun_mcp.render.ruler import Ruler

_MOST_LABELS, _MOST_SPOTS_NAMED, _LABEL_CHARS = 20, 12, 22
_SIZE_PT, _PAD_PT, _SPOT_PT = 9.0, 2.5, 4.0
_KEY_COLUMNS, _KEY_ROW_IN = 3, 0.2
_BOX = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.9}
_AROUND = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)])


class PlanLabel(NamedTuple):
    """A text, and where its middle is on the plan."""

    text: str
    at_m: Floats
    angle_deg: float = 0.0
    is_proposed: bool = False


class Labels(NamedTuple):
    """A plan's labels, and the key to those that had to be shortened."""

    placed: list[PlanLabel]
    key: list[str]

    @property
    def key_in(self) -> float:
        """The height that the key needs."""
        return -(-len(self.key) // _KEY_COLUMNS) * _KEY_ROW_IN

    def draw(self, axes: Axes, *, with_proposal: bool = True) -> None:
        """Write the labels on a plan."""
        centred: dict[str, Any] = {"ha": "center", "va": "center", "bbox": _BOX, "zorder": 6}
        for text, (x_m, y_m), angle_deg, is_proposed in self.placed:
            if with_proposal or not is_proposed:
                font: dict[str, Any] = {"size": _SIZE_PT, "family": families_for(text)}
                axes.text(x_m, y_m, text, rotation=angle_deg, **font, **centred)

    def draw_key(self, figure: Figure, foot_in: float) -> None:
        """Write the key in columns, with its last row so far above the figure's foot."""
        width_in, height_in = figure.get_size_inches()
        for index, text in enumerate(self.key):
            row, column = divmod(index, _KEY_COLUMNS)
            x_in = 0.4 + column * (width_in - 0.5) / _KEY_COLUMNS
            y_in = foot_in + self.key_in - (row + 1) * _KEY_ROW_IN
            family = families_for(text)
            figure.text(x_in / width_in, y_in / height_in, text, size=_SIZE_PT, family=family)


def short_name(shape: Shape) -> str:
    """Return a shape's label, cut to fit on the plan, or its kind if no font can draw that."""
    return _short(shape.label) or shape.kind


def _name_and_height(shape: Shape, ruler: Ruler) -> str:
    name = short_name(shape)
    tops = (ruler.number(top_m, ".3g") for top_m in (shape.top_m, shape.ridge_m) if top_m)
    return f"{name}{',' if name[-1].isdigit() else ''} {'–'.join(tops)} {ruler.unit}"


def _short(label: str | None) -> str:
    return phrases.cut(label, _LABEL_CHARS) if label and families_for(label) else ""


class Placer:
    """The room that is left on a plan for its labels.

    `view` has the plan's two corners, and `mapped` the outline of the ground to keep labels off.
    """

    def __init__(self, view: Floats, width_in: float, mapped: Floats | None = None) -> None:
        self._frame = shapely.box(*view.ravel())
        self._m_per_pt = float(np.ptp(view[:, 0])) / width_in / 72.0
        self._mapped: BaseGeometry = shapely.Polygon(mapped)
        self._taken: list[BaseGeometry] = []
        self._placed: list[PlanLabel] = []
        self._key: list[str] = []

    def keep_clear(self, points_m: Floats, radius_pt: float) -> None:
        """Keep labels off the marks at some points."""
        self._taken += [shapely.Point(at_m).buffer(radius_pt * self._m_per_pt) for at_m in points_m]

    def labels(
        self, shapes: Sequence[Shape], spots: Sequence[Spot], level_m: float, ruler: Ruler
    ) -> Labels:
        """Label the spots, and then the shapes.

        Where there are many shapes, only those that are named or proposed get a label.
        """
        if len(shapes) > _MOST_LABELS:
            shapes = [shape for shape in shapes if shape.label or shape.is_proposed][:_MOST_LABELS]
        figures = [_figure_of(shape, level_m).intersection(self._frame) for shape in shapes]
        solids = [each for each, s in zip(figures, shapes, strict=True) if s.stands_at(level_m)]
        self._mapped = self._mapped.difference(shapely.union_all(solids))
        self.keep_clear(np.reshape([spot[:2] for spot in spots], (-1, 2)), _SPOT_PT)
        self._label_spots(spots)
        walls = [each for each, s in zip(figures, shapes, strict=True) if s.kind == "wall"]
        # A shape has the same letter on any sheet, whichever others need theirs.
        for letter, shape, figure in zip(string.ascii_uppercase, shapes, figures, strict=False):
            if figure.is_empty:
                continue
            text = _name_and_height(shape, ruler)
            avoided = [self._mapped, *(each for each in solids + walls if each is not figure)]
            if not self._put(self._places(text, shape, figure), shape.is_proposed, avoided):
                self._key.append(f"{letter}: {text}")
                self._mark(letter, _middle_of(shape, figure), shape.is_proposed, gap_pt=None)
        return Labels(self._placed, sorted(self._key, key=lambda text: text[0].isdigit()))

    def _label_spots(self, spots: Sequence[Spot]) -> None:
        """Label spots by their names or numbers. Those above one another share a label."""
        together: dict[tuple[float, float], list[tuple[str, str]]] = {}
        for number, spot in enumerate(spots, start=1):
            # The points of an array share a name, which is written once.
            is_repeat = number > 1 and spots[number - 2].label == spot.label
            name = "" if is_repeat or number > _MOST_SPOTS_NAMED else _short(spot.label)
            together.setdefault((spot.x_m, spot.y_m), []).append((str(number), name))
        for at_m, here in together.items():
            if not self._frame.contains(shapely.Point(at_m)):
                continue
            names = ", ".join(name or number for number, name in here)
            if not self._put(self._around(names, np.array(at_m), _SPOT_PT), False, [self._mapped]):
                self._key += [f"{number}: {name}" for number, name in here if name]
                numbers = phrases.cut(", ".join(number for number, _ in here), _LABEL_CHARS)
                self._mark(numbers, np.array(at_m), False, gap_pt=_SPOT_PT)

    def _mark(self, text: str, at_m: Floats, is_proposed: bool, gap_pt: float | None) -> None:
        """Put a letter or a number on a point or beside it, even over the map."""
        places = [PlanLabel(text, at_m)] if gap_pt is None else []
        places += [*self._around(text, at_m, gap_pt or 0.0), *self._around(text, at_m, 14.0)]
        if not self._put(iter(places), is_proposed, []):
            self._placed.append(places[0]._replace(is_proposed=is_proposed))

    def _put(
        self, places: Iterator[PlanLabel], is_proposed: bool, avoided: list[BaseGeometry]
    ) -> bool:
        """Take the first place that is free, and say whether there was one."""
        for label in places:
            box = self._box(label)
            if self._frame.contains(box) and not box.intersects([*self._taken, *avoided]).any():
                self._taken.append(box)
                self._placed.append(label._replace(is_proposed=is_proposed))
                return True
        return False

    def _places(self, text: str, shape: Shape, figure: BaseGeometry) -> Iterator[PlanLabel]:
        """Yield the places for a shape's label: within it, and then along each of its sides."""
        middle_m = _middle_of(shape, figure)
        for angle_deg in (0.0, 90.0) if figure.area else ():
            if figure.contains(self._box(label := PlanLabel(text, middle_m, angle_deg))):
                yield label
        outline = figure.envelope.boundary if figure.area else figure
        sides = [
            side
            for line in shapely.get_parts(outline)
            for side in zip(line.coords, line.coords[1:], strict=False)
        ]
        gap_m = self._half_m(text)[1] + 3.0 * self._m_per_pt
        for start, end in sorted(np.array(sides), key=lambda s: -np.hypot(*(s[1] - s[0])))[:4]:
            along = end - start
            angle_deg = 90.0 - (90.0 - float(np.degrees(np.arctan2(along[1], along[0])))) % 180.0
            across_m = gap_m * np.array([-along[1], along[0]]) / (np.hypot(*along) or 1.0)
            for share in (0.5, 0.25, 0.75):
                for at_m in start + share * along + [across_m, -across_m]:
                    label = PlanLabel(text, at_m, angle_deg)
                    if not figure.intersects(self._box(label)):
                        yield label

    def _around(self, text: str, at_m: Floats, gap_pt: float) -> Iterator[PlanLabel]:
        """Yield the eight places for a label around a point."""
        reach_m = self._half_m(text) + (gap_pt + 0.5) * self._m_per_pt
        return (PlanLabel(text, at_m + way * reach_m) for way in _AROUND)

    def _half_m(self, text: str) -> Floats:
        """Measure half the width and half the height of a label's box."""
        font = FontProperties(family=families_for(text), size=_SIZE_PT)
        width_pt = text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
        half_m: Floats = (np.array([width_pt, _SIZE_PT]) / 2.0 + _PAD_PT) * self._m_per_pt
        return half_m

    def _box(self, label: PlanLabel) -> BaseGeometry:
        half_m = self._half_m(label.text)
        box = shapely.box(*label.at_m - half_m, *label.at_m + half_m)
        return shapely.affinity.rotate(box, label.angle_deg)


def _figure_of(shape: Shape, level_m: float) -> BaseGeometry:
    """Return a shape as the plan shows it. Of a roof, that is the part above the level."""
    if shape.kind == "tree":
        return shapely.Point(shape.rings[0][0]).buffer(shape.width_m / 2.0)
    if shape.kind == "wall":
        return shapely.LineString(shape.rings[0])
    outer, *holes = shape.section(level_m) if shape.stands_at(level_m) else shape.rings
    return shapely.Polygon(outer, holes).buffer(0)


def _middle_of(shape: Shape, figure: BaseGeometry) -> Floats:
    middle = figure.representative_point()
    if shape.kind == "wall" and figure.length:
        middle = figure.interpolate(0.5, normalized=True)
    return np.array(middle.coords[0])
