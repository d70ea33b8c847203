"""Some skylines, and when Skyfield's Sun is clear of a level ridge."""

from pvlib import spa
from scipy.optimize import brentq

from tests import reference
from tests.asking import seconds

INNSBRUCK = {"latitude": 47.26, "longitude": 11.39}
RIDGE_DEG = 25
RIDGE = {"horizon": " ".join([str(RIDGE_DEG)] * 4)}


def comb(tooth_deg):
    """Teeth 60° high, with gaps of the same width down to 5°."""
    heights = (f"{at},{60 if at // tooth_deg % 2 else 5}" for at in range(360))
    return {"horizon": "\n".join(heights)}


def over_the_ridge_s(day):
    """The instants at which the refracted Sun clears the ridge at Innsbruck, and goes behind it."""

    def clearance_deg(level_deg):
        lift_deg = spa.atmospheric_refraction_correction(1010, 10, level_deg, 0.5667)
        return level_deg + lift_deg - RIDGE_DEG

    start_s, level_deg = seconds(f"{day}T00:00Z"), brentq(clearance_deg, 20, 30)
    span = start_s, start_s + 86_400, *INNSBRUCK.values()
    return [
        reference.crossings(*span, rising=rising, level_deg=level_deg).item()
        for rising in (True, False)
    ]
