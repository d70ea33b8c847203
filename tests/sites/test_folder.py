"""Nothing that was stored is ever lost."""

import errno
import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from sun_mcp.refusal import Refusal
from sun_mcp.settings import OPTIONS, Settings, settings_from
from tests.asking import BERLIN, ask, notes_of, refusal
from tests.processes import ROOT, environment, run, running
from tests.render.test_saving import failing

# Saves "home" at a latitude, and is killed at the Nth step that it takes on the disk.
KILLED = """
import os, signal, sys
import sun_mcp.common.sites.folder as folder
from sun_mcp.common.sites.format import SavedSite
from sun_mcp.settings import Settings

def fatal(function):
    def call(*given):
        global steps
        if (steps := steps - 1) < 0:
            os.kill(os.getpid(), signal.SIGKILL)
        return function(*given)
    return call

os.fsync, os.link, os.replace = map(fatal, (os.fsync, os.link, os.replace))
for steps in range(5):
    if not os.fork():
        site = SavedSite(version=1, name="home", latitude=2, longitude=0)
        sites = folder.SiteFolder(Settings(sites_dir=folder.Path(sys.argv[1], str(steps))))
        with sites.locked():
            sites.save(site)
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
# Adds ten spots to "home", one at a time.
RACING = """
import sys
from pathlib import Path
from sun_mcp.settings import Settings
from tests.asking import ask

settings = Settings(sites_dir=Path(sys.argv[1]))
ask("save_site", settings=settings, name="home")
print(flush=True), input()
for x in range(int(sys.argv[2]), 20, 2):
    ask("save_site", settings=settings, name="home", place="@home", spots=f"bed {x}: {x},1")
"""


def save(folder, latitude, name="home"):
    return ask(
        "save_site", settings=Settings(sites_dir=folder), name=name, latitude=latitude, longitude=9
    )


def change(folder, **arguments):
    return ask("save_site", settings=Settings(sites_dir=folder), name="home", **arguments)


def latitudes(folder):
    return sorted(json.loads(path.read_bytes())["latitude"] for path in folder.glob("home.json*"))


def test_saving_again_replaces_the_site_and_keeps_every_earlier_file(tmp_path):
    save(tmp_path, 1)
    first = (tmp_path / "home.json").read_bytes()
    second, third, same = (save(tmp_path, latitude, "Home") for latitude in (2, 3, 3))
    assert (tmp_path / "home.json.1.bak").read_bytes() == first
    assert "kept as home.json.1.bak" in notes_of(second)
    assert (third["earlier_path"], same["earlier_path"]) == (
        str(tmp_path / "home.json.2.bak"),
        None,
    )
    assert latitudes(tmp_path) == [1, 2, 3]
    assert json.loads((tmp_path / "home.json").read_bytes())["latitude"] == 3


@pytest.mark.skipif(not hasattr(os, "fork"), reason="It needs fork.")
def test_a_save_that_is_killed_at_any_step_leaves_the_old_site_or_the_new_and_no_lock(tmp_path):
    for step in range(5):
        save(tmp_path / str(step), 1)
    done = run([sys.executable, "-c", KILLED, tmp_path], env=environment(OPENBLAS_NUM_THREADS="1"))
    assert done.stdout.split() == [str(-signal.SIGKILL)] * 5, done.stderr
    for step, folder in enumerate(sorted(tmp_path.iterdir())):
        stored = ask("save_site", settings=Settings(sites_dir=folder), name="home")
        assert stored["location"]["latitude"] == (2 if step == 4 else 1)
        save(folder, 3)
        assert {1, 3} <= set(latitudes(folder))


def test_saves_at_once_in_threads_all_survive(tmp_path):
    with ThreadPoolExecutor(6) as threads:
        list(threads.map(lambda latitude: save(tmp_path, latitude), range(1, 13)))
    assert latitudes(tmp_path) == list(range(1, 13))


def test_changes_at_once_in_threads_all_land(tmp_path):
    save(tmp_path, 1)

    def add(x):
        shed = {"kind": "building", "points": f"{x},5 {x + 1},6", "height_m": 2, "label": str(x)}
        change(tmp_path, place="@home", shapes=[shed])

    with ThreadPoolExecutor(6) as threads:
        list(threads.map(add, range(12)))
    assert {shape["label"] for shape in change(tmp_path)["shapes"]} == set(map(str, range(12)))


def test_changes_at_once_in_processes_all_land(tmp_path):
    save(tmp_path, 1)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "cwd": ROOT}
    with ExitStack() as stack:
        commands = ([sys.executable, "-c", RACING, tmp_path, first] for first in "01")
        both = [stack.enter_context(running(command, **pipes)) for command in commands]
        for process in both:
            process.stdout.readline()
        for process in both:
            os.write(process.stdin.fileno(), b"\n")
        assert [process.wait(60) for process in both] == [0, 0]
    assert set(change(tmp_path)["spots"].split("; ")) == {f"bed {x}: {x},1" for x in range(20)}
    assert len(latitudes(tmp_path)) == 21


@pytest.mark.skipif(os.name == "nt", reason="Windows has neither these links nor these modes.")
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_linked_file_stays_linked_and_it_and_its_copy_stay_private(link, tmp_path):
    real, sites = tmp_path / "synced" / "home.json", tmp_path / "sites"
    save(real.parent, 1), real.chmod(0o600), sites.mkdir(), link(real, sites / "home.json")
    save(sites, 2)
    assert real.samefile(sites / "home.json") and json.loads(real.read_bytes())["latitude"] == 2
    assert [path.stat().st_mode & 0o777 for path in sites.glob("home*")] == [0o600, 0o600]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such links.")
def test_a_link_to_a_drive_that_is_away_is_left_alone(tmp_path):
    (tmp_path / "home.json").symlink_to(tmp_path / "away" / "home.json")
    with pytest.raises(Refusal, match="left as it is"):
        save(tmp_path, 1)
    assert (tmp_path / "home.json").is_symlink() and not (tmp_path / "away").exists()


@pytest.mark.parametrize("spots", ["bed: 1,1; Bed: 2,2", "côte: 1,1\nCOTE: 2,2"])
def test_two_spots_of_one_name_are_not_saved(spots, tmp_path):
    with pytest.raises(Refusal, match="one name"):
        change(tmp_path, **BERLIN, spots=spots)
    assert not latitudes(tmp_path)


def test_two_such_spots_that_a_site_already_holds_are_told_by_their_spelling(tmp_path):
    site = {"version": 1, "name": "home", **BERLIN, "spots": "bed: 1,1; Bed: 2,2"}
    site["shapes"] = [{"kind": "wall", "points": "0,0 4,0", "height_m": 2}]
    (tmp_path / "home.json").write_text(json.dumps(site))
    for name, where in (("bed", "x 1 m, y 1 m"), ("Bed", "x 2 m, y 2 m")):
        found = ask("sun_exposure", settings=Settings(sites_dir=tmp_path), place="@home", spot=name)
        assert where in " ".join(found["assumptions"])
    assert change(tmp_path, place="@home", spots="Bed: 3,3")["spots"] == "bed: 1,1; Bed: 3,3"


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_full_disk_is_named_and_the_site_stays_as_it_was(step, tmp_path, monkeypatch):
    save(tmp_path, 1)
    monkeypatch.setattr(os, step, failing(errno.ENOSPC))
    message = refusal("save_site", settings=Settings(sites_dir=tmp_path), name="home", **BERLIN)
    assert "No space left on device. Nothing was written" in message and "--sites-dir" in message
    assert latitudes(tmp_path) == [1] and not list(tmp_path.glob(".sun-mcp*"))


def test_a_disk_with_no_links_keeps_the_earlier_file_too(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", failing(errno.EPERM))
    save(tmp_path, 1), save(tmp_path, 2)
    assert latitudes(tmp_path) == [1, 2]


@pytest.mark.parametrize(
    "name",
    [
        "../x",
        "a/b",
        "a\\b",
        "/etc/x",
        "CON",
        "nul",
        "Com1",
        "x.json",
        ".",
        "-",
        "a:b",
        "a" * 51,
        "İ" * 50,
    ],
)
def test_a_name_that_is_no_plain_file_is_refused_before_the_disk_is_touched(name, tmp_path):
    (tmp_path / "x.json").write_text('{"version": 1, "name": "x", "latitude": 1, "longitude": 1}')
    settings = Settings(sites_dir=tmp_path / "sites")
    assert "name" in refusal("save_site", settings=settings, name=name, **BERLIN)
    assert "name" in refusal("sun_events", settings=settings, place=f"@{name}")
    assert list(tmp_path.iterdir()) == [tmp_path / "x.json"]


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("Back  Yard-2", "back yard-2"),
        ("@Straße", "STRASSE"),
        ("Cafe\u0301", "CAFÉ"),
        ("बगीचा", "बगीचा"),
        ("null", "null"),
    ],
)
def test_a_name_is_found_in_any_case_and_script(name, asked, tmp_path):
    save(tmp_path, 7, name)
    found = ask("sun_events", settings=Settings(sites_dir=tmp_path), place=f"@{asked}")
    assert found["location"]["latitude"] == 7


def test_an_unknown_name_is_refused_with_those_that_exist(tmp_path):
    save(tmp_path, 1), save(tmp_path, 2), save(tmp_path, 1, "allotment")
    for tool, asked in (("save_site", {"name": "garden"}), ("sun_events", {"place": "@garden"})):
        message = refusal(tool, settings=Settings(sites_dir=tmp_path), **asked)
        assert 'They are: "@allotment", "@home".' in message


@pytest.mark.skipif(sys.platform != "linux", reason="The folder and its mode are Linux's.")
def test_the_default_folder_is_in_the_users_data_folder_and_theirs_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    folder = settings_from(dict.fromkeys(OPTIONS), saves_files=True).sites_dir
    assert folder == tmp_path / "sun-mcp" / "sites" and not folder.exists()
    save(folder, 1)
    assert folder.stat().st_mode & 0o777 == 0o700


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere the two would be one file.")
def test_two_files_of_one_name_are_refused_rather_than_one_chosen(tmp_path):
    save(tmp_path, 1)
    (tmp_path / "Home.json").write_bytes((tmp_path / "home.json").read_bytes())
    message = refusal("sun_events", settings=Settings(sites_dir=tmp_path), place="@home")
    assert "Home.json and home.json" in message
