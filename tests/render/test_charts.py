from itertools import combinations, product

import matplotlib.style
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.font_manager import FontEntry

from sun_mcp.render import fonts
from sun_mcp.render.charts import figure_of, style
from sun_mcp.server.view.day import day_data
from tests import reference
from tests.asking import GARDEN, HOUSE, TOKYO, TROMSO, reply_of, seconds
from tests.skylines import INNSBRUCK, RIDGE, comb, over_the_ridge_s

SKIES = {
    "Tokyo": TOKYO | {"date": "2025-06-15", "obstacles": [HOUSE]},
    "Sydney": {"place": "Sydney", "date": "2025-01-15"},
    "Quito": {"place": "Quito", "date": "2025-03-20"},
    "Tromsø in June": TROMSO | {"date": "2025-06-21"},
    "Tromsø in December": TROMSO | {"date": "2025-12-21", "place": "A long label " * 30},
    "South Pole": {"latitude": -90, "longitude": 0, "date": "2025-12-21"},
}
NEW_TREE = {"kind": "tree", "points": "0,3", "height_m": 9, "width_m": 3, "deciduous": True}
SKYLINES = {
    "8 gaps": INNSBRUCK | comb(12) | {"date": "2026-03-18"},
    "over 80 gaps": INNSBRUCK | comb(1) | {"date": "2026-05-18"},
    "gaps at midnight": TROMSO | {"horizon": "9 0 30 50 20 5 30 0", "date": "2026-06-21"},
    "the longest keys": {"place": "Reykjavik", "date": "2026-06-21", "spot": "4,5"}
    | {"shapes": [*GARDEN["shapes"], NEW_TREE | {"proposed": True}]},
}


@pytest.mark.parametrize(
    ("sky", "kind"), [*product(SKIES, ["day", "sun_path", "year"]), *product(SKYLINES, ["day"])]
)
def test_a_chart_is_small_with_no_label_on_another_and_no_line_across_the_dome(sky, kind):
    reply = reply_of("sun_chart", kind=kind, **(SKIES | SKYLINES)[sky])
    assert reply.png.startswith(b"\x89PNG")
    assert len(reply.png) < 300_000

    with matplotlib.style.context(["default", style.SETTINGS]):
        figure = figure_of(reply.answer.charts[0])
        figure.draw_without_rendering()
    axes = figure.axes[0]
    labels = [*figure.texts, *axes.texts, *figure.legends[0].get_texts()]
    labels += [*axes.get_xticklabels(), axes.xaxis.label] if axes.axison else []
    boxes = [(text.get_text(), text.get_window_extent()) for text in labels if text.get_text()]
    assert not [
        (a, b) for (a, first), (b, other) in combinations(boxes, 2) if first.overlaps(other)
    ]
    assert all(figure.bbox.containsx(box.x0) and figure.bbox.containsx(box.x1) for _, box in boxes)
    assert (axes.get_tightbbox().y0 - figure.legends[0].get_window_extent().y1) / figure.dpi < 0.9
    if kind == "sun_path":
        tracks = [line.get_xydata() for line in axes.lines if len(line.get_xydata()) > 2]
        strides_deg = np.hypot(*np.vstack([np.diff(track, axis=0) for track in tracks]).T)
        assert np.nanmax(strides_deg) < 3


def lines_of(**arguments):
    axes = figure_of(reply_of("sun_chart", **arguments).answer.charts[0]).axes[0]
    return {line.get_label(): line.get_xydata() for line in axes.lines}


@pytest.mark.parametrize(("latitude", "longitude"), [(52.5, 13.4), (-33.9, 151.2)])
def test_the_sun_path_lies_where_skyfield_puts_the_sun_with_north_up(latitude, longitude):
    where = {"latitude": latitude, "longitude": longitude, "timezone": "UTC"}
    lines = lines_of(**where, kind="sun_path", date="2025-04-20")
    days = {"2025-04-20": "04-20", "June solstice": "06-21", "December solstice": "12-21"}
    for label, day in days.items():
        noon_s = seconds(f"2025-{day}T12:00Z") - longitude * 240
        elevation, azimuth = reference.angles(noon_s + np.array([-7e3, 9e3]), latitude, longitude)
        radians = np.radians(azimuth)
        for point in ((90 - elevation) * np.array([np.sin(radians), np.cos(radians)])).T:
            assert np.nanmin(np.hypot(*(lines[label] - point).T)) < 0.6, label


def test_the_day_chart_follows_skyfield_s_elevations():
    utc_s, elevation_deg = lines_of(place="-33.9, 151.2", date="2025-04-20")["Elevation"][::60].T
    assert elevation_deg == pytest.approx(reference.angles(utc_s, -33.9, 151.2)[0], abs=1e-3)


def test_the_day_chart_marks_when_skyfields_sun_clears_a_ridge_and_dots_the_rest():
    """Skyfield has sunrise at 06:21:44 and sunset at 18:24:03."""
    chart = reply_of("sun_chart", **INNSBRUCK, **RIDGE, date="2026-03-18").answer.charts[0]
    axes = figure_of(chart).axes[0]
    lines = {line.get_label(): line.get_xdata() for line in axes.lines}
    clears_s, goes_s = over_the_ridge_s("2026-03-18")
    assert lines["Clears the skyline 09:01"] == pytest.approx([clears_s], abs=1)
    assert lines["Goes behind it 15:44"] == pytest.approx([goes_s], abs=1)
    assert [text.get_text() for text in axes.texts] == ["09:01", "15:44"]
    assert {"Flat-horizon sunrise 06:22", "Flat-horizon sunset 18:24"} <= lines.keys()
    hidden_s = lines["Sun hidden"]
    (gap, _) = np.flatnonzero(np.isnan(hidden_s))
    assert hidden_s[[gap - 1, gap + 1]] == pytest.approx([clears_s, goes_s], abs=1)


def test_the_year_chart_s_noon_is_an_hour_later_in_a_southern_summer():
    noon_h = lines_of(place="Sydney", kind="year", date="2025-04-20")["Solar noon"][:, 1]
    assert (noon_h[14], noon_h[165]) == pytest.approx((13.07, 11.93), abs=0.03)


def test_an_analemma_is_skyfields_sun_at_one_hour_of_standard_time():
    sky = reply_of("sun_chart", **TOKYO, kind="sun_path", date="2025-06-15").answer.charts[0]
    track = sky.analemma(15)
    expected = reference.angles(seconds("2025-01-01T15:00+09:00"), *TOKYO.values())
    assert (track[-2][0], track[-1][0]) == pytest.approx(expected, abs=0.1)


def test_an_hours_label_stands_beyond_the_summer_end_of_its_analemma():
    """North is up, and in Tokyo summer is the northern end."""
    sky = reply_of("sun_chart", **TOKYO, kind="sun_path", date="2025-06-15").answer.charts[0]
    labels = {text.get_text(): text.get_position() for text in figure_of(sky).axes[0].texts}
    for hour in ("09", "12", "15"):
        elevation, azimuth = reference.angles(
            seconds(f"2025-06-21T{hour}:00+09:00"), *TOKYO.values()
        )
        tip = (90 - elevation) * np.array(
            [np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))]
        )
        east, north = labels[hour] - tip
        assert north > abs(east) and north < 10


def test_the_views_angles_and_shadow_are_skyfields():
    view = day_data(reply_of("sun_chart", **TOKYO, date="2025-06-15").answer.charts[0])
    at = view["clock"].index("15:00")
    elevation, azimuth = reference.angles(seconds("2025-06-15T15:00+09:00"), *TOKYO.values())
    shown = [view[name][at] for name in ("elevation_deg", "azimuth_deg", "shadow_ratio")]
    assert shown == pytest.approx([elevation, azimuth, 1 / np.tan(np.radians(elevation))], abs=0.05)


def test_a_font_on_the_machine_sets_a_japanese_label(tmp_path, monkeypatch):
    builder, glyph = FontBuilder(1_000), TTGlyphPen(None).glyph()
    builder.setupGlyphOrder([".notdef", "tree"])
    builder.setupCharacterMap({ord("木"): "tree"})
    builder.setupGlyf({".notdef": glyph, "tree": glyph})
    builder.setupHorizontalMetrics({".notdef": (500, 0), "tree": (1_000, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.save(tmp_path / "a.ttf")
    installed = [
        FontEntry(str(fonts.REGULAR), name="DejaVu Sans"),
        FontEntry(str(tmp_path / "a.ttf"), name="Kanji"),
    ]
    monkeypatch.setattr(fonts.fontManager, "ttflist", installed)
    find = fonts._installed_font_for.__wrapped__
    assert [find("木"), find("木 1"), find("林"), find("पेड़")] == ["Kanji", "Kanji", None, None]
