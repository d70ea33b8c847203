"""The station years that pvlib installs, rewritten in each format from its specification."""

import json
from functools import cache
from pathlib import Path

import pandas as pd
import pvlib

GREENSBORO = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
SAND_POINT = GREENSBORO.with_name("703165TY.csv")
COLUMNS = ["ghi", "dni", "dhi", "temp_air", "wind_speed"]


@cache
def station(path=GREENSBORO):
    """Indexed by the start of each hour, in standard time."""
    rows, place = pvlib.iotools.read_tmy3(path, map_variables=True)
    starts = pd.date_range("2023-01-01", periods=8760, freq="h", tz=rows.index.tz)
    return rows[COLUMNS].set_axis(starts), place


def tmy3():
    return GREENSBORO.read_text()


def epw(zone_h=-5):
    head = [f"LOCATION,Greensboro,NC,USA,TMY3,723170,36.1,-79.95,{zone_h},273", "COMMENTS 1,a, b"]
    head.append("DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31")
    rows = [
        f"1990,{t.month},{t.day},{t.hour + 1},0,?9,{air},0,50,99000,0,0,300,{ghi},{dni},{dhi},"
        f"0,0,0,0,90,{wind},0,0"
        for t, ghi, dni, dhi, air, wind in station()[0].itertuples()
    ]
    return "\n".join(head + rows)


def sam(minutes=(30,), rows=None):
    head = ["Source,City,Latitude,Longitude,Time Zone,Elevation", "NSRDB,-,36.1,-79.95,-5,273"]
    head.append("Year,Month,Day,Hour,Minute,GHI,DNI,DHI,Temperature,Wind Speed")
    body = [
        ",".join(map(str, (t.year, t.month, t.day, t.hour, minute, *values)))
        for t, *values in (station()[0] if rows is None else rows).itertuples()
        for minute in minutes
    ]
    return "\n".join(head + body)


def _pvgis_rows():
    names = ["G(h)", "Gb(n)", "Gd(h)", "T2m", "WS10m"]
    rows = station()[0].tz_convert("UTC").set_axis(names, axis=1)
    rows.insert(0, "time(UTC)", rows.index.strftime("2010%m%d:%H00"))
    return rows.sort_values("time(UTC)")


def pvgis_csv():
    head = "Latitude (decimal degrees): 36.100\nLongitude (decimal degrees): -79.950\n"
    head += "Irradiance Time Offset (h): 0.5\nmonth,year\n1,2010\n"
    return head + _pvgis_rows().to_csv(index=False) + "\nT2m: 2-m air temperature\n"


def pvgis_json():
    place = {"latitude": 36.1, "longitude": -79.95, "irradiance_time_offset": 0.5}
    hours = _pvgis_rows().to_dict("records")
    return json.dumps({"inputs": {"location": place}, "outputs": {"tmy_hourly": hours}})
