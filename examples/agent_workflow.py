"""Plan a photograph of the Sun setting along a Manhattan street, as an agent would: each call
is built from the last one's result. The calendar is saved in the folder given, or else here.
"""

import asyncio
import json
import sys
from typing import Any

from mcp import Client, StdioServerParameters

STREET = {"latitude": 40.7527, "longitude": -73.9772}
ALONG_IT = {"find": "alignment", "azimuth_deg": 299.1, "elevation_deg": 0.5, "apparent": True}
SUMMER = {"start_date": "2027-05-01", "end_date": "2027-08-31"}


async def main(folder: str = ".") -> None:
    words = ["-m", "sun_mcp", "--export-dir", folder]
    async with Client(StdioServerParameters(command=sys.executable, args=words)) as client:

        async def ask(tool: str, arguments: dict[str, Any]) -> dict[str, Any]:
            result = await client.call_tool(tool, arguments)
            if result.is_error:
                raise ValueError(result.content[0].text)
            print(result.structured_content["headline"])
            return result.structured_content

        search = STREET | ALONG_IT | SUMMER
        found = await ask("find_sun_times", search)
        best = min(found["matches"], key=lambda match: match["separation_deg"])

        events = await ask("sun_events", STREET | {"start_date": best["time"][:10]})
        arrive = events["days"][0]["twilight"]["golden_hour"][-1]["start"]
        print(f"Be there for the golden hour, from {arrive[11:16]}.")

        await ask("cast_shadow", STREET | {"time": arrive, "height_m": 1.8})
        calendar = {"tool": "find_sun_times", "arguments": json.dumps(search), "format": "ics"}
        await ask("export_result", calendar)


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    asyncio.run(main(*sys.argv[1:]))
