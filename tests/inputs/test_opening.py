"""Over MCP, a call reads the data folder and learns nothing of what is outside it."""

import gzip
import io
import os
import zipfile

import pytest
from PIL import Image

from sun_mcp.refusal import Refusal
from sun_mcp.settings import Settings
from tests.asking import BERLIN, ask, refusal
from tests.points_files import read

HILLS = "0,5\n90,30\n180,40\n270,2\n"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data" / "my  sites").mkdir(parents=True)
    (tmp_path / "data" / "my  sites" / "Höhe.csv").write_text(HILLS, "utf-16")
    (tmp_path / "secret.csv").write_text(HILLS)
    return tmp_path / "data"


def asking(folder, name):
    return BERLIN | {"settings": Settings(data_dir=folder), "horizon_file": name}


def test_a_file_in_a_subfolder_reads_as_its_text_does_zipped_or_not(folder):
    (folder / "a.csv.gz").write_bytes(gzip.compress(HILLS.encode()))
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        archive.writestr("../hills.csv", HILLS)
    expected = ask("sun_exposure", **BERLIN, horizon=HILLS)
    for name in ("my  sites/Höhe.csv", ".\\my  sites\\Höhe.csv", "a.csv.gz", "a.zip"):
        assert ask("sun_exposure", **asking(folder, name)) == expected


@pytest.mark.skipif(os.name == "nt", reason="Links need a privilege on Windows")
def test_every_way_out_gets_the_refusal_of_a_missing_name(folder):
    (folder / "link.csv").symlink_to(folder.parent / "secret.csv")
    (folder / "dangling.csv").symlink_to(folder.parent / "absent.csv")
    (folder / "up").symlink_to(folder.parent)
    (folder / "loop.csv").symlink_to(folder / "loop.csv")
    os.mkfifo(folder / "pipe.csv")
    names = ["absent.csv", "../secret.csv", "../absent.csv", "..\\secret.csv", "C:secret.csv", "."]
    names += [
        "link.csv",
        "dangling.csv",
        "loop.csv",
        "pipe.csv",
        "up/secret.csv",
        "a\0b",
        "x" * 400,
    ]
    names += [str(folder.parent / "secret.csv"), "up/data/my  sites/Höhe.csv", "~/secret.csv"]
    said = {refusal("sun_exposure", **asking(folder, name)).partition('" ')[2] for name in names}
    (message,) = said
    assert message.endswith(': "my  sites/Höhe.csv".')
    assert str(folder.parent) not in message


def test_with_no_folder_the_refusal_says_how_to_set_one(folder):
    assert "--data-dir" in refusal(
        "sun_exposure", **asking(None, str(folder.parent / "secret.csv"))
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(b"0" * 10_000_000), "over the limit"),
        (gzip.compress(HILLS.encode())[:-12], "damaged"),
        (b"PK\x03\x04rubbish", "damaged"),
        (b" \n", "empty"),
    ],
    ids=range(4),
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(folder, content, words):
    (folder / "a.csv").write_bytes(content)
    assert words in refusal("sun_exposure", **asking(folder, "a.csv"))


def test_a_horizon_is_given_one_way_only(folder):
    assert "both" in refusal("sun_exposure", **asking(folder, "a.csv"), horizon=HILLS)


@pytest.mark.parametrize(
    ("names", "words"),
    [(["[Content_Types].xml"], "a workbook"), (["a.csv", "b.csv"], "of 2 files")],
)
def test_an_archive_that_is_not_one_file_is_refused_by_its_kind(tmp_path, names, words):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name in names:
            archive.writestr(name, "0,5")
    asked = {"place": "Oslo", "horizon_file": "a.zip", "settings": Settings(data_dir=tmp_path)}
    assert words in refusal("sun_exposure", **asked)


def test_a_file_over_its_limit_is_refused_with_that_limit(folder):
    (folder / "long.csv").write_text(HILLS * 10_000)
    assert "over the limit of 200 KB." in refusal("sun_exposure", **asking(folder, "long.csv"))


def picture(image_format):
    Image.new("RGB", (8, 8)).save(file := io.BytesIO(), image_format)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        *((picture(name), "photograph.*exiftool") for name in ("JPEG", "PNG", "WEBP")),
        (b"\0\0\0\x18ftypheic\0\0\0\0", "photograph"),
        (picture("TIFF"), "TIFF"),
        (gzip.compress(picture("PDF")), "a PDF.*csv"),
        ('{\n "locations": [{"timestamp": "2023-05-14T10:00:00Z"}]}', "is JSON.*CSV or GPX"),
        ('[{"time": "2023-05-14T10:00Z", "lat": 1, "lon": 2}]'.encode("utf-16"), "is JSON"),
    ],
    ids=range(8),
)
def test_another_kind_of_file_is_named_for_what_it_is(folder, content, words):
    with pytest.raises(Refusal, match=words):
        read(folder, content)


@pytest.mark.parametrize("header", ["[Sensor],[Time]", "PAR1,Time"])
def test_a_table_that_only_starts_like_one_of_those_is_read(folder, header):
    assert read(folder, f"{header}\n1,2023-05-14T10:00Z", latitude=1, longitude=2)["total"] == 1
