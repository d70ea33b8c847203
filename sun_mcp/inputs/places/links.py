"""Where in a map's link its coordinates may be. The link is read as text, and never opened."""

import re
from urllib.parse import unquote_plus

from sun_mcp.inputs.spelling import plain

_LINK = re.compile(r"https?://|geo:|www\.|maps\.|(?:[a-z0-9-]+\.)+[a-z]{2,}[/?#]")
# These put longitude first, or use a projection or a shifted datum.
_OTHER_CONVENTIONS = re.compile(r"yandex\.|2gis\.|baidu\.|arcgis\.|amap\.|api\.mapbox\.")
# A route stands for its end, even where that is a name and its start is coordinates.
_EARLIER_STOPS = re.compile(r"/dir/(?:[^/@?]*/)+(?!data=)(?=[^/@?])")

_NUMBER, _DECIMAL = r"[-+]?\d{1,3}(?:\.\d+)?", r"[-+]?\d{1,3}\.\d+"
_LAT, _LON = rf"(?P<lat>{_NUMBER})", rf"(?P<lon>{_NUMBER})"
_PAIR = rf"{_LAT} ?, ?{_LON}"
_DECIMALS = rf"(?P<lat>{_DECIMAL})(?: ?, ?| )(?P<lon>{_DECIMAL})"
_WITH_HEMISPHERES = r"(?P<lat>\d[\d.°'\" ]*[ns]),? ?(?P<lon>\d[\d.°'\" ]*[ew])"
# A pair must be all of its part of the link, but for a zoom or a label in brackets. Otherwise it
# may be the start of an address, as in "27, 8th Main Road".
_ENDS = r"(?:,[\d.]+[a-z]?| ?\([^&]*\))? ?(?=$|[/?&#])"
_PINNED = (
    r"[?&#](?:q|query|daddr|destination|to|coordinate|markers?|[a-z]*pin)="
    r"(?:loc: ?|ll\.|[^&]*@)? ?"
)
_PINS = (
    rf"!3d{_LAT}!4d{_LON}",
    rf"[?&]mlat={_LAT}(?:&.*)?&mlon={_LON}",
    rf"[?&]mlon={_LON}(?:&.*)?&mlat={_LAT}",
    rf"[?&]sp=point\.{_LAT}_{_LON}",
    *(rf"{_PINNED}{pair}{_ENDS}" for pair in (_PAIR, _DECIMALS, _WITH_HEMISPHERES)),
    rf"/(?:place|search)/ ?{_PAIR}{_ENDS}",
    *(rf"[/#] ?{pair}{_ENDS}" for pair in (_DECIMALS, _WITH_HEMISPHERES)),
    rf"/(?P<lat>{_DECIMAL}\d\d),(?P<lon>{_DECIMAL}\d\d),[^\W\d]",
    rf"^[^?#]*/(?P<lat>{_DECIMAL})/(?P<lon>{_DECIMAL})(?=$|[?#])",
)
_CENTRES = (
    rf"[?&#]lat(?:itude)?={_LAT}(?:&.*)?&(?:lon|lng|long|longitude)={_LON}{_ENDS}",
    rf"[?&#](?:lon|lng|long|longitude)={_LON}(?:&.*)?&lat(?:itude)?={_LAT}{_ENDS}",
    *(rf"[?&#]{name}= ?{_PAIR}{_ENDS}" for name in ("ll", "center", "viewpoint")),
    rf"/@{_PAIR}(?:,[\d.]+[a-z]\b|{_ENDS})",
    rf"@{_DECIMALS}",
    rf"[#&](?:map|marker)=[\d.]+/{_LAT}/{_LON}",
    rf"#[\d.]+/(?P<lat>{_DECIMAL})/(?P<lon>{_DECIMAL})",
    rf"[?&]cp={_LAT}~{_LON}",
    rf"(?:\?|[?&]map=){_DECIMALS}",
    rf"^geo: ?(?!0,0\?){_PAIR}(?!\d)",
)


def is_link(written: str) -> bool:
    """Say whether a text in lower case is a web link or a geo: URI, with its scheme or without."""
    return bool(_LINK.match(written))


def pair_in_link(written: str) -> tuple[str, str] | None:
    """Find the texts of the latitude and the longitude of the dropped pin, or else of the centre.

    Of several in one form the last counts. An earlier one is that of a past search.
    """
    link = _EARLIER_STOPS.sub("/dir/", plain(unquote_plus(written)))
    for pattern in () if _OTHER_CONVENTIONS.search(link) else (*_PINS, *_CENTRES):
        if found := list(re.finditer(pattern, link)):
            return found[-1]["lat"], found[-1]["lon"]
    return None
