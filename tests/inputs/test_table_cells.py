"""No cell of a user's table is damaged, whatever its encoding, its size or the moment of saving."""

import os
import tracemalloc

import pandas as pd
import polars as pl
import pytest

from sun_mcp import Refusal, add_sun_columns, batch_solar_positions
from sun_mcp.core.progress import watched_by
from tests import reference
from tests.asking import BERLIN, notes_of, seconds
from tests.points_files import exported, exported_bytes, read

NOON = "2024-06-21T10:30:00+00:00"


def table(*names):
    return "time,name\n" + "".join(f"{NOON},{name}\n" for name in names)


def names_in(rows):
    return [row[1] for row in rows[1:]]


def test_a_stray_windows_byte_leaves_the_utf_8_around_it_alone(folder):
    content = table("東京", "Zürich", "20 °C", "Łódź").encode().replace("°".encode(), b"\xb0")
    assert names_in(exported(folder, content, **BERLIN)) == ["東京", "Zürich", "20 °C", "Łódź"]


@pytest.mark.parametrize(
    ("codec", "names"),
    [
        ("cp932", ["東京タワー", "表示", "テスト"]),
        ("cp1252", ["“Café”", "l’été", "Größe 5 m²"]),
    ],
)
def test_shift_jis_and_windows_text_are_read_as_they_were_written(folder, codec, names):
    content = table(*names).encode(codec)
    assert (
        read(folder, content, **BERLIN)["label"]
        == names_in(exported(folder, content, **BERLIN))
        == names
    )


@pytest.mark.parametrize(
    ("codec", "name"),
    [("gbk", "北京天安门"), ("cp949", "서울특별시"), ("cp1251", "Москва"), ("big5", "臺北市")],
)
def test_another_code_page_keeps_its_bytes(folder, codec, name):
    content = table(name).encode(codec)
    assert f",{name}," in exported_bytes(folder, content, **BERLIN).decode(codec)
    result = read(folder, content, **BERLIN)
    assert result["label"] == [None] and "unknown code page" in notes_of(result)


def test_an_export_keeps_offsets_and_coordinates_and_reads_back(folder):
    cells = ["2024-06-21 05:30", "-05:00", "-33°54'", "-70.5", "-5 °C", "-33.9, -70.5"]
    content = "time;utc_offset;lat;lon;T;both\n" + ";".join(cells)
    assert exported(folder, content)[1][:6] == cells
    again = read(folder, exported_bytes(folder, content))
    expected = reference.angles(seconds(NOON), -33.9, -70.5)[0]
    assert again["elevation_deg"] == [pytest.approx(expected, abs=1e-4)]


def exported_while(folder, change):
    """Export a long log, and change it once the first of its two readings is over."""
    content, changed = table(*range(50_000)).encode(), []

    def watch(done, total):
        if total and 2 * done >= total and not changed:
            changed.append((folder / "a").write_bytes(change(content)))

    with watched_by(watch):
        return exported(folder, content, **BERLIN)


def test_a_log_that_is_saved_again_during_an_export_is_refused(folder):
    with pytest.raises(Refusal, match="changed while"):
        exported_while(
            folder, lambda content: content.replace(b"10:30:00+00:00,49", b"22:30:00+00:00,49")
        )
    assert not list((folder / "out").iterdir())


def test_a_log_that_only_grows_is_cut_where_it_first_ended(folder):
    assert len(exported_while(folder, lambda content: content + b"2025-01-0")) == 50_001


def test_a_header_with_thousands_of_blank_columns_costs_no_more_memory(folder):
    content = "time,name" + "," * 16_000 + "\n" + f"{NOON},a\n" * 5_000 + f"{NOON},b,,late\n"
    tracemalloc.start()
    rows = exported(folder, content, **BERLIN)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rows[-1][:5] == [NOON, "b", "", "late", NOON] and len(rows[1]) == 9
    assert peak_bytes < 60e6  # Padding the rows to the header would take 640 MB.


def test_a_long_cell_and_a_wide_header_are_read_whole(folder):
    long = "x,\n" * 50_000
    assert names_in(exported(folder, table(f'"{long}"'), **BERLIN)) == [long]
    wide = "".join(f"sensor_{n}," for n in range(10_000)) + f"time\n{'1,' * 10_000}{NOON}"
    assert exported(folder, wide, **BERLIN)[1][10_000:10_002] == [NOON, NOON]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no named pipes of this kind")
def test_a_pipe_is_called_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(Refusal, match="it is a pipe"):
        batch_solar_positions(points_file=tmp_path / "pipe")


def test_each_row_has_the_phase_that_skyfields_elevation_gives(folder):
    times = [f"2024-03-01T{at}+01:00" for at in ("12:00", "18:00", "18:40", "19:20", "23:00")]
    limits_deg = {
        "day": -50 / 60,
        "civil_twilight": -6,
        "nautical_twilight": -12,
        "astronomical_twilight": -18,
        "night": -91,
    }
    heights_deg = [reference.angles(seconds(time), *BERLIN.values())[0] for time in times]
    expected = [next(name for name, low in limits_deg.items() if at >= low) for at in heights_deg]
    content = "time\n" + "\n".join(times)
    assert read(folder, content, **BERLIN)["phase"] == expected and len(set(expected)) == 5
    assert [row[-1] for row in exported(folder, content, **BERLIN)[1:]] == expected
    for library in (pd, pl):
        frame = add_sun_columns(library.DataFrame({"time": [*times, ""]}), **BERLIN, phase=True)
        assert list(frame["phase"])[:5] == expected and pd.isna(frame["phase"][5])
