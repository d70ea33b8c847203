"""NREL's PVWatts v8 and our own `panel_yield`, on the same stations' years."""

from functools import cache

import numpy as np
import pvlib
from PySAM import Pvwattsv8

from sun_mcp.settings import Settings
from tests.asking import ask
from tests.weather_files import GREENSBORO

LOCAL = Settings(is_local=True)
ARRAY_TYPES = {"open_rack": 0, "roof": 1, "tracker": 3}


@cache
def pvwatts(path, tilt_deg, azimuth_deg, mount="open_rack", losses=14):
    model = Pvwattsv8.default("PVWattsNone")
    model.SolarResource.assign({"solar_resource_file": str(path), "use_wf_albedo": 1})
    model.SolarResource.albedo = [0.2] * 12
    design = {"system_capacity": 1, "dc_ac_ratio": 1.2, "losses": losses, "inv_eff": 96}
    # So sparse that no row shades another.
    design |= {"array_type": ARRAY_TYPES[mount], "gcr": 0.35 if mount == "tracker" else 0.01}
    model.SystemDesign.assign(design | {"tilt": tilt_deg, "azimuth": azimuth_deg, "rotlim": 60})
    model.execute()
    return model.Outputs.export()


def from_file(path=GREENSBORO, **arguments):
    return ask("panel_yield", settings=LOCAL, weather_file=str(path), **arguments)


def shared_inverter(arrays, inverter_kw, path=GREENSBORO):
    """Each array's hourly DC power from PVWatts, and their sum through pvlib's inverter."""
    each = [pvwatts(path, one["tilt_deg"], float(one["facing"]))["dc"] for one in arrays]
    dc_kw = np.array(each) / 1000 * [[one["peak_kw"]] for one in arrays]
    return dc_kw, pvlib.inverter.pvwatts(dc_kw.sum(axis=0), inverter_kw / 0.96, 0.96)
