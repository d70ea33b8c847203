"""What makes the UIDs of a calendar's entries.

Users' calendars hold these, so a change to any byte that is hashed here would duplicate their
entries. That includes each entry's `what`, which its tool gives.
"""

import hashlib
import uuid
from collections import Counter
from datetime import date, datetime

from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.sky.day_events import Named
from sun_mcp.inputs.site import Site
from sun_mcp.render.answer import CalendarEvent

_NAMESPACE = uuid.UUID("6d1f0c52-7a0e-4b59-9a53-5c0e2f6b8a41")


class CalendarEntries:
    """A maker of calendar entries for one question about one place.

    An entry's UID is made of the place, the question, its name, its date and its number within that
    date, so it is the same in any range.
    """

    def __init__(self, site: Site, question: object) -> None:
        self._site, self._question = site, question
        self._seen: Counter[str] = Counter()

    def entry(
        self,
        what: str,
        day: date | int,
        start: datetime,
        end: datetime | None = None,
        detail: str = "",
        title: str = "",
    ) -> CalendarEvent:
        """Make the next entry of a day, or of a year for what happens once in it.

        `what` is part of its UID, and is its title too unless one is given.
        """
        uid = self._next_uid(what, day)
        return CalendarEvent(uid, title or what, self._site.label, start, end, detail)

    def pass_over(self, what: str, day: date) -> None:
        """Count an event that gets no entry, so that its day's later ones keep their numbers."""
        self._next_uid(what, day)

    def _next_uid(self, what: str, day: date | int) -> str:
        site = self._site
        key = f"{site.latitude:.6f},{site.longitude:.6f}|{self._question}|{what}|{day}"
        self._seen[key] += 1
        return str(uuid.uuid5(_NAMESPACE, f"{key}|{self._seen[key]}")) + "@sun-mcp"


def question_about(around: Vantage, hours: DayHours | None) -> str:
    """Return a text that is the same for the same surroundings and hours, in any process.

    A reveal is no part of it, since no calendar is made behind one.
    """
    profile = [values.round(3).tolist() for values in around.scene.skyline or ()]
    parts = *sorted(around.scene.obstacles), around.wall[:3] if around.wall else ()
    described = repr((profile, [[float(size) for size in part] for part in parts]))
    if around.wall and not around.wall.is_upright:
        described += f" tilt {around.wall.tilt_deg:g}"
    if around.spots:
        described += f" shapes {_of_the_plan(around)}"
    if not hours:
        return _digest(described)
    start, end = map(_of_the_time, hours)
    when = f"at {start}" if hours.is_one_moment else f"between {start} and {end}"
    return _digest(described) + when


def _of_the_plan(seen: Vantage) -> str:
    """Digest shapes and spots to the centimetre, and the bearing to a degree, since it drifts."""

    def in_cm(*lengths_m: float) -> list[int]:
        return [round(length_m * 100.0) for length_m in lengths_m]

    shapes = [
        (
            str(shape.kind),
            sorted(in_cm(*point) for ring in shape.rings for point in ring.tolist()),
            in_cm(shape.base_m, shape.top_m, shape.ridge_m, shape.width_m),
            shape.ridge_along or "",
            shape.is_deciduous,
        )
        for shape in seen.scene.shapes
    ]
    spots = [in_cm(*spot[:3]) for spot in seen.spots]
    return _digest(repr((sorted(shapes), spots, round(seen.scene.bearing_deg) % 360)))


def _of_the_time(at: int | Named) -> str:
    """Write a time. Headlines have their own words for it, which are free to change."""
    if not isinstance(at, Named):
        return f"{at // 3600:02}:{at // 60 % 60:02}"
    if at.event == "solar time":
        return f"{_of_the_time(60 * round(at.shift_s / 60.0) + 43_200)} solar time"
    side = "after" if at.shift_s > 0.0 else "before"
    return f"{abs(at.shift_s) / 60:g} min {side} {at.event}" if at.shift_s else at.event


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
