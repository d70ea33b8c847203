import pytest

from sun_mcp.render.answer import Answer
from sun_mcp.render.text import as_text
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests.asking import BERLIN, DAY, SAMPLE_CALLS, TOKYO, reply_of


@pytest.mark.parametrize("tool", TOOLS)
def test_text_opens_with_the_headline_and_holds_every_note_and_assumption(tool, tmp_path):
    reply = reply_of(tool, settings=Settings(sites_dir=tmp_path), **SAMPLE_CALLS[tool])
    text, result = as_text(reply.answer), reply.result.model_dump()
    assert text.startswith(result["headline"])
    before_any_table = text.partition("\n|")[0]
    assert all(line in before_any_table for line in result["notes"] + result["assumptions"])
    assert list(result)[:3] == ["headline", "notes", "assumptions"]


def test_text_has_a_row_for_each_of_the_results():
    reply = reply_of("daily_sun_table", **BERLIN, **DAY)
    for row in reply.result.model_dump()["rows"]:
        assert f"{row['time'][11:16]} | {row['elevation_deg']:.2f} |" in as_text(reply.answer)


def test_a_label_cannot_become_a_cell_a_link_or_a_tag():
    point = TOKYO | {"time": "2024-06-15T03:00Z", "label": "a|b\n[x](y) <i> \\|"}
    text = as_text(reply_of("batch_solar_positions", points=[point]).answer)
    assert r"| a\|b \[x\](y) \<i> \\\| |" in text


def test_a_label_cannot_become_emphasis_or_a_formula_and_argument_names_stay_whole():
    point = TOKYO | {"time": "2024-06-15T03:00Z", "label": "_a_ __b__ ~~c~~ $d$ IMG_01"}
    text = as_text(reply_of("batch_solar_positions", points=[point]).answer)
    assert r"| \_a\_ \_\_b\_\_ \~\~c\~\~ \$d\$ IMG_01 |" in text


def test_a_web_address_is_left_whole_and_the_words_around_it_stay_text():
    address = "https://sun.example/~me/files/aH-_NZ._x_-y.csv"
    text = as_text(Answer("", f"_a_ [b]({address}) {address}<i>", []))
    assert text == rf"\_a\_ \[b\]({address}) {address}\<i>"
