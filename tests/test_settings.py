"""Settings that cannot work are refused at the start."""

import sys

import pytest

from sun_mcp.refusal import Refusal
from sun_mcp.settings import OPTIONS, settings_from

TILES = "https://example.com/{z}/{x}/{y}.png"


def served(**options):
    return settings_from(dict.fromkeys(OPTIONS) | options, saves_files=False)


def test_sound_settings_are_kept(tmp_path):
    found = served(data_dir=str(tmp_path), terrain=TILES, public_url="https://example.com/a/mcp/")
    assert (found.data_dir, found.terrain) == (tmp_path.resolve(), TILES)
    assert found.public_url == "https://example.com/a"
    assert served(terrain=str(tmp_path)).terrain == tmp_path.resolve()


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("data_dir", "no such"),
        ("public_url", "example.com"),
        ("terrain", TILES.replace("{y}", "y")),
    ],
)
def test_an_unsound_one_is_refused_by_its_flag(option, value):
    with pytest.raises(Refusal, match=f"--{option.replace('_', '-')}"):
        served(**{option: value})


@pytest.mark.skipif(sys.platform != "linux", reason="user-dirs.dirs is Linux's.")
def test_exports_go_to_the_users_own_downloads_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in ("XDG_CONFIG_HOME", "XDG_DOWNLOAD_DIR"):
        monkeypatch.delenv(name, raising=False)
    (tmp_path / ".config").mkdir()
    (tmp_path / ".config" / "user-dirs.dirs").write_text('XDG_DOWNLOAD_DIR="$HOME/Hentet"\n')
    assert settings_from(dict.fromkeys(OPTIONS), saves_files=True).export_dir == tmp_path / "Hentet"
