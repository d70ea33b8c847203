"""Weather files. Each format has its own reader, and all return `Records`."""

from sun_mcp.inputs.files.opening import FileKind
from sun_mcp.inputs.files.text import decode
from sun_mcp.inputs.files.weather import epw, pvgis, sam, tmy3
from sun_mcp.inputs.files.weather.records import Records, Sheet
from sun_mcp.refusal import Refusal, quoted

WEATHER_FILE = FileKind((".epw", ".csv", ".json"), has_companions=True)


def read_records(content: bytes) -> Records:
    """Read a weather file's rows. The format is told by the content, since names get changed."""
    text = decode(content).lstrip("\ufeff")
    if text.lstrip().startswith(("{", "[")):
        records = pvgis.read_json(text)
    else:
        sheet = Sheet(text)
        records = epw.read(sheet) or tmy3.read(sheet) or pvgis.read(sheet) or sam.read(sheet)
    if records is None:
        raise Refusal(
            f"weather_file, which starts {quoted(text.strip(), 30)} on line 1, is not a known "
            "kind. Give a year as EPW, TMY3, NSRDB or SAM CSV, or a PVGIS TMY as CSV or JSON."
        )
    return records
