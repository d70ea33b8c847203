"""Rebuild sun_mcp/data/orbit.npy from ERFA: `python -m scripts.build_orbit`.

It is needed only after a change to `core.orbit.apparent_sun` or to the constants of `core.fits`.
"""

import numpy as np

from sun_mcp.core.sky import fits

if __name__ == "__main__":
    np.save(fits.STORED_PATH, [fits.fit(segment) for segment in fits.STORED_SEGMENTS])
