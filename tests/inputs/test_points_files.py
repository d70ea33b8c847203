"""Tables as people save them. Expected instants are the standard library's, angles Skyfield's."""

import gzip
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import strategies as st

from sun_mcp.core.progress import watched_by
from sun_mcp.inputs.files import delimited
from sun_mcp.refusal import Refusal
from tests import reference
from tests.asking import BERLIN, damaged, notes_of, seconds, share_answered
from tests.points_files import exported, read

NOON = "2024-06-21T10:30:00+00:00"
CLEAN = (
    "time,lat,lon,note\n2024-06-21T12:30+02:00,52.52,-13.4,Café\n2024-12-01T08:00Z,-33.9,18.4,b\n"
)
GPX = """<?xml version="1.0" encoding="ISO-8859-1"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><time>2001-01-01T00:00:00Z</time></metadata>
<wpt lat="1" lon="2"><name>=Café</name></wpt><trk><name>walk</name><trkseg>
<trkpt lat="52.52" lon="-13.4"><ele>-3</ele><time>2024-06-21T10:30:00.250Z</time>
<extensions><time>7</time></extensions></trkpt>
<trkpt lat="-33.9" lon="18.4"><time>2024-12-01T08:00:00</time></trkpt></trkseg></trk></gpx>"""


def test_the_export_is_the_users_columns_and_then_skyfields_angles(folder):
    header, first, second = exported(folder, CLEAN)
    assert header[3:] == [
        "note",
        "time_utc",
        "elevation_deg",
        "apparent_elevation_deg",
        "azimuth_deg",
        "phase",
    ]
    assert first[:5] == ["2024-06-21T12:30+02:00", "52.52", "-13.4", "Café", NOON]
    for row in (first, second):
        expected = reference.angles(seconds(row[0]), float(row[1]), float(row[2]))
        assert (float(row[5]), float(row[7])) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", "|").replace("\n", "\r").encode("utf-8-sig"),
        CLEAN.replace(",", "   "),
        'Logger 7, roof\nDate,2024-12-02\nA "title\n\n' + CLEAN.replace("\n", "\n\n,,,\n"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(",b\n", ",b;;").rstrip(),
        gzip.compress(CLEAN.replace("Café", '"Café"').encode()),
    ],
    ids=["Excel", "UTF-16", "old Mac", "spaces", "titles", "hint", "gzip"],
)
def test_a_file_as_people_save_it_reads_as_the_clean_one(folder, content):
    assert exported(folder, content) == exported(folder, CLEAN)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Timestamp", "2024-06-21 12:30:00"),
        ("TIME", "20240621T123000"),
        ("time", "202406211230"),
        ("Date/Time", "6/21/2024 12:30 PM"),
        ("datetime", "06/21/24 12:30"),
        ("recorded_time", "21-Jun-2024 12:30:00"),
        ("when", "Fri, 21 June 2024 10:30:00 GMT"),
        ("time", "Jun 21, 2024, 6:30\u202fam -0400"),
        ("Datum;Uhrzeit", "21.06.2024;12:30"),
        ("time;date", "12:30:00;2024-06-21 00:00:00"),
        ("ModifyDate;DateTimeOriginal", "2025:01:01 01:01:01;2024:06:21 12:30:00"),
        ("DateTimeOriginal;OffsetTimeOriginal", "2024:06:21 19:30:00;+09:00"),
        ("time;timestamp", "17.5;1718965800"),
        ("epoch", "1718965800000"),
        ("time (local);time (UTC)", "2024-06-21 01:00;2024-06-21 10:30Z"),
    ],
)
def test_the_usual_columns_and_forms_of_time_are_read(folder, header, cells):
    result = read(folder, f"{header};W\n{cells};1\n", timezone="Europe/Berlin", **BERLIN)
    assert result["time_utc"] == [NOON]
    assert "Columns used" in notes_of(result)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Latitude (°);LONGITUDE", "-33,5;-70,25"),
        ("start_lat;start_lng", "−33.5;289.75"),
        ("GPSLatitude;GPSLongitude", "33 deg 30' 0.00\" S;70 deg 15' 0.00\" W"),
        ("GPSLatitude;GPSLatitudeRef;GPSLongitude;GPSLongitudeRef", "33.5;South;70.25;West"),
    ],
)
def test_the_usual_columns_and_forms_of_place_are_read(folder, header, cells):
    result = read(folder, f"time_utc;{header}\n2024-06-21 10:30;{cells}\n")
    expected = reference.angles(seconds(NOON), -33.5, -70.25)
    assert (*result["elevation_deg"], *result["azimuth_deg"]) == pytest.approx(expected, abs=1e-4)


def test_a_dates_order_comes_from_the_whole_column(folder, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARS", 100)
    start = "time\n" + "03/04/2024 12:00Z\n" * 500

    def first_date(content, **more):
        return read(folder, content, **BERLIN, **more)["time_utc"][0][:10]

    assert first_date(start + "13/04/2024 12:00Z") == "2024-04-03"
    assert first_date(start + "4/13/2024 12:00Z") == "2024-03-04"
    assert first_date(start, date_order="month_first") == "2024-03-04"
    with pytest.raises(Refusal, match="date_order"):
        first_date(start)
    with pytest.raises(Refusal, match=r"line 503.*no month from 1 to 12"):
        first_date(start + "13/04/2024 12:00Z\n04/13/2024 12:00Z")


@pytest.mark.parametrize("block_chars", [40, 170, 1 << 19])
@pytest.mark.parametrize(("step_min", "devices"), [(5, 1), (60, 1), (15, 3), (60, 2)])
@pytest.mark.parametrize("way", [1, -1])
def test_order_tells_the_repeated_hour_apart(
    folder, monkeypatch, block_chars, step_min, devices, way
):
    monkeypatch.setattr(delimited, "BLOCK_CHARS", block_chars)
    start = datetime(2024, 10, 26, 20, tzinfo=UTC)
    steps = [start + timedelta(minutes=at) for at in range(0, 600, step_min)][::way]
    instants = [instant for instant in steps for _ in range(devices)]
    log = "".join(f"{at.astimezone(ZoneInfo('Europe/Berlin')):%F %R}\n" for at in instants)
    rows = exported(folder, f"time\n{log}", timezone="Europe/Berlin", **BERLIN)
    assert [row[1] for row in rows[1:]] == [instant.isoformat() for instant in instants]


def test_a_lone_time_in_the_repeated_hour_is_the_first_with_a_note(folder):
    result = read(folder, "time\n2024-10-27 02:30\n2024-12-01 12:00", timezone="local", **BERLIN)
    assert result["time_utc"][0] == "2024-10-27T00:30:00+00:00"
    assert "does not tell which: 1" in notes_of(result)


def test_rows_with_no_time_or_place_are_kept_and_counted(folder):
    more = f"NA,1,2,c\n{NOON},,2\n0000:00:00 00:00:00,1,2,d\n2024-06-21,1,2,e\n{NOON},0,0,f\n"
    result, rows = read(folder, CLEAN + more), exported(folder, CLEAN + more)
    assert (result["total"], result["empty_rows"], result["row"]) == (7, 4, [1, 2, 7])
    assert "of 3 points" in result["headline"] and "no GPS fix: 1" in notes_of(result)
    assert rows[4] == [NOON, "", "2", *[""] * 6] and len(rows) == 8


@pytest.mark.parametrize("quote", ["", '"'])
def test_text_never_becomes_a_formula_and_numbers_stay_numbers(folder, quote):
    for cell in ("=1+1", "-2+3", "+cmd", " @a", "a;-b"):
        rows = exported(
            folder, f"time,=x,azimuth_deg\n{NOON},{quote}{cell}{quote},-1.5e3", **BERLIN
        )
        assert rows[1][1].replace("'", "", 1) == cell != rows[1][1] and rows[1][2] == "-1.5e3"
        assert rows[0][1:3] == ["'=x", "azimuth_deg"] and rows[0][-2] == "sun_azimuth_deg"


def test_a_cell_of_several_lines_survives_the_end_of_a_block(folder, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARS", 30)
    content = "time;note;kW\n" + f'{NOON};"a\r\nb, ""c""\nd";-1,5\n' * 5
    assert [row[1:3] for row in exported(folder, content, **BERLIN)[1:]] == [
        ['a\r\nb, "c"\nd', "-1,5"]
    ] * 5
    with pytest.raises(Refusal, match="line 17"):
        read(folder, content + "soon;;", **BERLIN)


def test_gpx_gives_its_points_in_utc(folder):
    assert read(folder, GPX.encode("latin-1"))["row"] == [2, 3]  # The waypoint has no time.
    rows = exported(folder, GPX)
    assert [row[0] for row in rows] == ["name", "'=Café", "", ""] and rows[2][4] == "-3"
    assert [row[5] for row in rows[1:]] == ["", NOON, "2024-12-01T08:00:00+00:00"]


def test_a_label_in_latin_1_keeps_its_accent(folder):
    timed = GPX.replace("</name></wpt>", f"</name><time>{NOON}</time></wpt>").encode("latin-1")
    assert read(folder, timed)["label"] == ["=Café", None, None]
    assert exported(folder, timed)[1][0] == "'=Café"


def test_a_long_file_is_summed_whole_listed_in_part_and_reports_progress(folder):
    content, shares = "time,lat,lon\n" + f"{NOON},52,13\n" * 40_000 + f"{NOON},-80,13\n", []
    result = read(folder, content)
    assert (result["total"], len(result["azimuth_deg"])) == (40_001, 100)
    assert "at 40,000 of 40,001 points" in result["headline"]
    with watched_by(lambda done, total: total and shares.append(done / total)):
        assert len(exported(folder, content)) == 40_002
    assert shares == sorted(shares) and shares[0] < 0.5 and shares[-1] == 1


@pytest.mark.parametrize(
    ("content", "more", "words"),
    [
        (CLEAN + "2024-06-21 12:30,52,13", {}, 'line 4.*Give timezone.*"Europe/Berlin"'),
        (CLEAN + "2024-03-31 02:30,52,13", {"timezone": "Europe/Berlin"}, "line 4.*clocks jump"),
        (CLEAN + "2024-02-30 12:00Z,52,13", {}, "line 4.*days 1 to 29"),
        (CLEAN + "2024-02-20 25:00Z,52,13", {}, "line 4.*not on the clock"),
        (CLEAN + "1024-02-20 12:00Z,52,13", {}, "line 4.*years"),
        (CLEAN + "soon,1,2", {}, 'line 4: time "soon"'),
        (CLEAN + f"{NOON},139,35", {}, "line 4.*swapped"),
        (CLEAN + f"{NOON},1,(35)", {}, "line 4: longitude"),
        (CLEAN + f"{NOON},north,35", {}, "line 4: latitude"),
        (CLEAN + f"{NOON},52,5,13,4,x", {}, "line 4 has 6 cells"),
        (CLEAN + f'{NOON},1,2,"a\n{NOON},1,2,b', {}, "line 4.*quote"),
        (CLEAN, {"time_column": "when"}, 'time_column "when" is not a column.*"note"'),
        (
            f"start_time,end_time\n{NOON},2025-01-01T00:00Z",
            BERLIN,
            '"start_time", "end_time".*time_column',
        ),
        (f"time,x,y\n{NOON},1,2", {}, "give latitude and longitude"),
        ("date,lat,lon\n2024-06-21,1,2", {}, "time of day"),
        (f"{NOON},1,2", {}, "no header"),
        ("<kml/>", {}, "kml"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><gpx/>', {}, "entities"),
        (" ", {}, "empty"),
    ],
    ids=range(19),
)
def test_what_cannot_be_read_is_refused_by_its_line_or_cause(folder, content, more, words):
    with pytest.raises(Refusal, match=words):
        read(folder, content, **more)


def test_a_damaged_file_is_read_or_refused(folder):
    def export(content):
        assert len({len(row) for row in exported(folder, content, timezone="UTC")}) == 1

    sound = [CLEAN, GPX, "Datum;Zeit;lat;lon\n21/06/24;1:30 pm;5,5;3"]
    patches = st.text('019,;"\n\r\t\0 :-+/<>é٣e', max_size=4)
    assert share_answered(damaged(sound, patches, 8), export, 250, "points_file") > 0.1


def test_a_label_stays_with_its_row_after_one_that_is_skipped(folder):
    result = read(folder, f"time,lat,lon,name\n,1,2,lost\n{NOON},1,2,kept")
    assert (result["row"], result["label"]) == ([2], ["kept"])


@pytest.mark.parametrize("devices", [1, 3])
def test_a_log_of_the_repeated_hour_alone_is_split_in_half(folder, devices):
    log = "time\n" + "2024-10-27 02:00\n" * 2 * devices
    hours = [time[11:13] for time in read(folder, log, timezone="local", **BERLIN)["time_utc"]]
    assert hours == ["00"] * devices + ["01"] * devices


def test_a_percent_sign_in_a_cell_is_copied_as_it_stands(folder):
    rows = exported(folder, f"time,note\n{NOON},50%\n{NOON},%b %s %%", **BERLIN)
    assert [row[1] for row in rows[1:]] == ["50%", "%b %s %%"]
