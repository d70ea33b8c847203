"""A shell that has XDG_DATA_HOME, and a server that was not passed it, see the same sites."""

import json
import sys

import pytest

from sun_mcp.settings import OPTIONS, settings_from
from tests.asking import ask, notes_of, refusal

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The folders are Linux's.")


@pytest.fixture
def both(tmp_path, monkeypatch):
    """The settings of the shell and of the server."""
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    shell = settings_from(dict.fromkeys(OPTIONS), saves_files=True)
    monkeypatch.delenv("XDG_DATA_HOME")
    return shell, settings_from(dict.fromkeys(OPTIONS), saves_files=True)


def stored_by_hand(settings, latitude):
    settings.sites_dir.mkdir(parents=True, exist_ok=True)
    site = {"version": 1, "name": "garden", "latitude": latitude, "longitude": 9}
    (settings.sites_dir / "garden.json").write_text(json.dumps(site))


@pytest.mark.parametrize("order", [1, -1])
def test_each_uses_and_changes_what_the_other_saved(both, order, tmp_path):
    first, second = both[::order]
    ask("save_site", settings=first, name="garden", latitude=7, longitude=9, spots="a: 1,1")
    ask("save_site", settings=second, name="garden", place="@garden", spots="b: 2,2")
    assert ask("save_site", settings=first, name="garden")["spots"] == "a: 1,1; b: 2,2"
    assert '"@garden".' in refusal("sun_events", settings=second, place="@roof")
    assert not (second.sites_dir / "garden.json").exists()


def test_a_site_that_is_already_under_the_variable_reaches_the_server_once_the_shell_has_run(both):
    shell, server = both
    stored_by_hand(shell, 7)
    ask("sun_events", settings=shell, place="Oslo")
    assert ask("sun_events", settings=server, place="@garden")["location"]["latitude"] == 7


def test_two_sites_that_already_share_a_name_both_open_and_each_tells_of_the_other(both):
    shell, server = both
    stored_by_hand(shell, 7), stored_by_hand(server, 8)
    for settings, latitude, other in ((shell, 7, server), (server, 8, shell)):
        found = ask("sun_events", settings=settings, place="@garden")
        assert found["location"]["latitude"] == latitude
        assert f"{other.sites_dir / 'garden.json'} has the same name" in notes_of(found)


def test_a_folder_that_was_chosen_stands_alone(both):
    shell, server = both
    ask("save_site", settings=shell, name="garden", latitude=7, longitude=9)
    options = dict.fromkeys(OPTIONS) | {"sites_dir": str(server.sites_dir)}
    for saves_files in (True, False):
        chosen = settings_from(options, saves_files=saves_files)
        assert "none yet" in refusal("sun_events", settings=chosen, place="@garden")
