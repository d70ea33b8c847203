from itertools import combinations

import matplotlib.style
import numpy as np
import pytest

from sun_mcp.render.charts import figure_of, style
from tests.asking import HOUSE, TOKYO, TROMSO, reply_of

SKIES = {
    "Tokyo": TOKYO | {"date": "2025-06-15", "obstacles": [HOUSE]},
    "Sydney": {"place": "Sydney", "date": "2025-01-15"},
    "Quito": {"place": "Quito", "date": "2025-03-20"},
    "Tromsø in June": TROMSO | {"date": "2025-06-21"},
    "Tromsø in December": TROMSO | {"date": "2025-12-21", "place": "A long label " * 30},
    "South Pole": {"latitude": -90, "longitude": 0, "date": "2025-12-21"},
}


@pytest.mark.parametrize("kind", ["day", "sun_path", "year"])
@pytest.mark.parametrize("sky", SKIES)
def test_a_chart_is_small_with_no_label_on_another_and_no_line_across_the_dome(sky, kind):
    reply = reply_of("sun_chart", kind=kind, **SKIES[sky])
    assert reply.picture.startswith(b"\x89PNG")
    assert len(reply.picture) < 300_000

    with matplotlib.style.context(["default", style.SETTINGS]):
        figure = figure_of(reply.answer.scene)
        figure.draw_without_rendering()
    axes = figure.axes[0]
    labels = [*figure.texts, *axes.texts, *figure.legends[0].get_texts()]
    labels += [*axes.get_xticklabels(), axes.xaxis.label] if axes.axison else []
    boxes = [(text.get_text(), text.get_window_extent()) for text in labels if text.get_text()]
    assert not [
        (a, b) for (a, first), (b, other) in combinations(boxes, 2) if first.overlaps(other)
    ]
    assert all(figure.bbox.containsx(box.x0) and figure.bbox.containsx(box.x1) for _, box in boxes)
    if kind == "sun_path":
        tracks = [line.get_xydata() for line in axes.lines if len(line.get_xydata()) > 2]
        strides_deg = np.hypot(*np.vstack([np.diff(track, axis=0) for track in tracks]).T)
        assert np.nanmax(strides_deg) < 3
