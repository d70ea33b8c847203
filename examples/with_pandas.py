"""The Python API, with no server: a year by the minute in Berlin. Needs pandas."""

import pandas as pd

from sun_mcp import sun_position

times = pd.date_range("2026-01-01", "2026-12-31 23:59", freq="min", tz="Europe/Berlin")
sun = sun_position(times, latitude=52.52, longitude=13.40)
elevation_deg = pd.Series(sun.apparent_elevation_deg, index=times)

months = elevation_deg.groupby(times.month)
summary = {"highest_deg": months.max(), "sun_h_a_day": months.agg(lambda e: 24 * (e > 0).mean())}
print(pd.DataFrame(summary).rename_axis("month").round(1))
