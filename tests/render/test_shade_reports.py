"""An objection to an extension, as the planning officer reads it."""

import re

import numpy as np
import pytest

from sun_mcp.render.charts import figure_of
from sun_mcp.render.phrases import duration
from tests import reference
from tests.asking import BERLIN, ask, notes_of, reply_of, seconds, text_of
from tests.plain_words import jargon_in
from tests.render.reading import pages_of

HOUSE = {"kind": "building", "points": "0,0 6,8", "height_m": 6, "label": "our house"}
EXTENSION = {"kind": "building", "points": "-5,-4 0,0", "height_m": 5, "proposed": True}
PLAN = BERLIN | {"shapes": [HOUSE, EXTENSION], "start_date": "2025-03-21"}
MAP = PLAN | {
    "area": "0,-12 6,0",
    "cell_m": 0.25,
    "spots": "5,-11; 4,-9; far: 5.5,0,1.6; 0.5,0,1.6",
}
YEAR = {"start_date": "2025-01-01", "end_date": "2025-12-31"}


def charts_of(tool, asked):
    parts = reply_of(tool, wants_picture=False, **asked).answer.report_parts()
    return {part.kind: part for part in parts if hasattr(part, "kind")}


def test_the_window_that_loses_most_leads_the_headline_however_many_spots_there_are():
    result = ask("shade_map", **MAP)
    window = result["spots"][3]
    before, after = duration(window["before_sun_h"]), duration(window["sun_h"])
    told = f"spot 4 (x 0.5 m, y 0 m, 1.6 m up) from {before} to {after}"
    assert told in result["headline"].split(". ")[0]
    assert (
        "puts spot 4 (x 0.5 m" in ask("shade_map", **MAP, time="14:00")["headline"].split(". ")[0]
    )
    spared = ask("shade_map", **MAP | {"spots": "5,-11 4,-11 3,-11 2,-11"})["headline"]
    assert "No spot loses any sun" in spared


def test_where_no_part_gets_enough_the_means_are_compared_and_called_means():
    asked = MAP | YEAR | {"threshold_h": 11.9, "area": "0,-0.5 2,0"}
    result, chart = ask("shade_map", **asked), charts_of("shade_map", asked)["shade_plan"]
    means = [duration(each["mean_sun_h"]) for each in (result, result["before"])]
    assert [caption.joined() for caption in chart.captions] == [
        f"the mean is {mean} of sun" for mean in means
    ]
    assert (
        f"from {means[1]} to {means[0]}" in result["headline"]
        and "against" not in result["headline"]
    )
    assert "a day on average" in result["headline"].split(". ")[0]
    assert "No part gets 11.9 h" in notes_of(result)


def test_a_days_report_has_before_after_the_loss_and_a_study_and_a_seasons_no_study():
    charts = charts_of("shade_map", MAP)
    assert list(charts) == ["shade_plan", "shade_loss", "shadow_study"]
    result = ask("shade_map", **MAP)
    lost_h = result["before"]["mean_sun_h"] - result["mean_sun_h"]
    assert np.nanmean(charts["shade_loss"].lost_h) == pytest.approx(lost_h, abs=1e-3)
    assert list(charts_of("shade_map", MAP | {"end_date": "2025-03-22"})) == list(charts)[:2]
    assert list(charts_of("shade_map", MAP | {"shapes": [HOUSE]})) == ["shade_plan", "shadow_study"]


def test_the_study_casts_skyfields_shadows_by_the_summer_clock():
    post = {"kind": "building", "points": "-0.5,-0.5 0.5,0.5", "height_m": 6, "proposed": True}
    asked = BERLIN | {"shapes": [post], "area": "-12,-4 12,12", "start_date": "2025-06-21"}
    study = charts_of("shade_map", asked)["shadow_study"]
    grid = study.plan.grid
    for clock, (caption, after, before) in zip(("09", "12", "15"), study.moments, strict=True):
        (sun,) = reference.seen_directions([seconds(f"2025-06-21T{clock}:00+02:00")], 52.52, 13.4)
        rows, columns = np.nonzero((before == 1) & (after == 0))
        middle_m = np.array([grid.xs_m[columns].mean(), grid.ys_m[rows].mean()])
        assert caption.finding == f"{clock}:00"
        assert np.arctan2(*middle_m) == pytest.approx(np.arctan2(*-sun[:2]), abs=0.04)
    dark = charts_of("shade_map", asked | {"latitude": 66, "start_date": "2025-12-21"})
    assert [each.caption.remark for each in dark["shadow_study"].moments][::2] == [
        "the Sun is down"
    ] * 2


def test_the_pdf_lists_the_spots_and_the_shapes_in_plain_words(export):
    text = " ".join(pages_of(export("shade_map", "pdf", MAP)[0]))
    assert "4 x 0.5 m, y 0 m, 1.6 m up" in text and "Proposed building 5 m high, 5 by 4 m" in text
    assert jargon_in(text) == [] and not re.search(r"\d,-?\d|\+y|buildings or trees were", text)


def test_the_grid_in_the_text_is_headed_by_round_numbers():
    text = text_of("shade_map", **PLAN, area="0,-12 5.95,0")
    assert re.search(r"\| Y \(m\) \| 0\.3 \| 0\.9 \| 1\.5 \|", text)


def test_a_years_exposure_is_a_chart_and_twelve_months_and_not_pages_of_days(export):
    asked = PLAN | YEAR | {"spot": "0.5,0,1.6", "facing": "S"}
    pages, result = pages_of(export("sun_exposure", "pdf", asked)[0]), ask("sun_exposure", **asked)
    assert len(pages) <= 3 and "2025-07-09" not in " ".join(pages)
    assert f"June 2025 {duration(result['months'][5]['mean_sun_h'])}" in " ".join(pages)
    after, before = figure_of(charts_of("sun_exposure", asked)["sun_by_date"]).axes[0].lines
    assert after.get_ydata().mean() == pytest.approx(result["mean_sun_h"], abs=1e-3)
    assert before.get_ydata().mean() == pytest.approx(result["before"]["mean_sun_h"], abs=1e-3)
    weekly = pages_of(export("sun_exposure", "pdf", asked | {"step_days": 7})[0])
    assert "2025-07-09" in " ".join(weekly)
