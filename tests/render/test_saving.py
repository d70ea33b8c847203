import errno
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from sun_mcp.refusal import Refusal
from sun_mcp.render.saving import file_stem, numbered, save


def saved(folder, content):
    return save(folder, numbered("day", "csv"), lambda file: file.write(content))


def failing(code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    return fail


@pytest.mark.parametrize("has_links", [True, False])
def test_files_saved_at_once_never_replace_each_other(tmp_path, monkeypatch, has_links):
    if not has_links:
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    contents = [b"%d" % number for number in range(20)]
    with ThreadPoolExecutor(8) as threads:
        files = list(threads.map(lambda content: saved(tmp_path, content), contents))
    assert [file.path.read_bytes() for file in files] == contents
    assert len(list(tmp_path.iterdir())) == 20


def test_a_full_disk_is_named_and_leaves_nothing_behind(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(Refusal, match=r"No space left on device\. Nothing was written"):
        saved(tmp_path, b"half")
    assert not list(tmp_path.iterdir())


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(Refusal, match="taken: it is not a folder"):
        saved(tmp_path / "taken", b"")


def test_an_interrupted_file_never_appears(tmp_path):
    def write(file):
        file.write(b"half")
        assert not list(tmp_path.glob("day*"))
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        save(tmp_path, ["day.csv"], write)
    assert not list(tmp_path.iterdir())


def test_a_files_name_keeps_the_vowels_of_hindi_and_thai():
    assert file_stem("Sun: नई दिल्ली / เชียงใหม่") == "sun-नई-दिल्ली-เชียงใหม่"
