"""Hours with the Sun up at many sites, on Dask. Needs dask[dataframe,distributed].

With no argument it starts two workers here. For a larger cluster, install sun-mcp on every worker
and give the scheduler's address: python with_dask.py tcp://scheduler:8786
"""

import sys

import dask.dataframe as dd
import pandas as pd
from distributed import Client, LocalCluster

from sun_mcp import add_sun_columns


def log_of(latitude: int) -> pd.DataFrame:
    """Stands in for your own data, such as dd.read_parquet("s3://bucket/logs")."""
    times = pd.date_range("2026-06-01", "2026-06-30 23:59", freq="min", tz="UTC")
    return pd.DataFrame({"time": times, "latitude": latitude, "longitude": 15.0})


if __name__ == "__main__":
    cluster = sys.argv[1] if sys.argv[1:] else LocalCluster(n_workers=2, dashboard_address=None)
    with Client(cluster):
        logs = add_sun_columns(dd.from_map(log_of, range(-80, 81, 20)))
        hours = (logs.apparent_elevation_deg > 0).groupby(logs.latitude).mean() * 24
        print(hours.compute().sort_index().round(1).to_string())
