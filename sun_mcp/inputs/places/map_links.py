"""Coordinates inside a map link or a geo: URI. A link is never opened."""

import re
from urllib.parse import unquote_plus

DECIMAL = r"([-+]?\d{1,3}(?:\.\d+)?)"
PAIR = rf"{DECIMAL}\s*,\s*{DECIMAL}(?!\d)"
# In order of trust: a link's pin comes before the middle of its view.
_IN_LINKS = (
    rf"!3d{DECIMAL}!4d{DECIMAL}",
    rf"[?&]mlat={DECIMAL}&mlon={DECIMAL}",
    rf"[?&](?:q|query|ll|coordinate|destination)=(?:loc:)?{PAIR}",
    rf"/(?:place|search)/{PAIR}",
    rf"@{PAIR}",
    rf"[#&]map=[\d.]+/{DECIMAL}/{DECIMAL}",
    rf"[?&]cp={DECIMAL}~{DECIMAL}",
    rf"^geo:\s*(?!0,0\?){PAIR}",
)
_LINK = re.compile(r"https?://|geo:|www\.|maps\.|(?:[a-z0-9-]+\.)+[a-z]{2,}[/?#]")
# Yandex and 2GIS put longitude first, and Baidu uses a projection.
_UNREADABLE = re.compile(r"yandex\.|2gis\.|baidu\.")


def is_link(written: str) -> bool:
    """With a scheme or without."""
    return bool(_LINK.match(written))


def pair_in_link(written: str) -> tuple[float, float] | None:
    """Latitude and longitude."""
    link = unquote_plus(written)
    for pattern in () if _UNREADABLE.search(link) else _IN_LINKS:
        if found := re.search(pattern, link):
            return float(found[1]), float(found[2])
    return None
