"""Files of buildings, from metres east and north of a place. GeographicLib gives the degrees."""

import json
import math

from geographiclib.geodesic import Geodesic

from tests.asking import BERLIN


def degrees(x_m, y_m, place=BERLIN):
    bearing_deg = math.degrees(math.atan2(x_m, y_m))
    end = Geodesic.WGS84.Direct(*place.values(), bearing_deg, math.hypot(x_m, y_m))
    return [end["lon2"], end["lat2"]]


def closed(ring, place=BERLIN):
    return [degrees(*point, place) for point in (*ring, ring[0])]


def feature(kind, coordinates, tags):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": tags, "geometry": geometry}


def geojson(buildings, others=(), place=BERLIN, **members):
    features = [feature("Polygon", [closed(ring, place)], tags) for ring, tags in buildings]
    return json.dumps({"type": "FeatureCollection", **members, "features": [*features, *others]})


def osm(points, ways, relations=()):
    """A way is its points' indices and its tags, and a relation its ways' and its tags."""

    def tagged(tags):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())

    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<osm>"]
    for n, point in enumerate(points):
        lines.append('<node id="{}" lon="{}" lat="{}"/>'.format(n, *degrees(*point)))
    for n, (refs, tags) in enumerate(ways):
        nodes = "".join(f'<nd ref="{ref}"/>' for ref in refs)
        lines.append(f'<way id="{n}">{nodes}{tagged(tags)}</way>')
    for n, (refs, tags) in enumerate(relations):
        members = "".join(f'<member type="way" ref="{ref}" role=""/>' for ref in refs)
        lines.append(f'<relation id="{n}">{members}{tagged(tags)}</relation>')
    return "\n".join([*lines, "</osm>"])


def osm_of(buildings):
    """OSM XML of rings and their tags."""
    points, ways = [], []
    for ring, tags in buildings:
        refs = range(len(points), len(points) + len(ring))
        points += list(ring)
        ways.append(([*refs, refs[0]], tags))
    return osm(points, ways)


def overpass(buildings):
    """As `out body; >; out skel;` writes it: the ways again without tags, and then the nodes."""
    ways, nodes = [], []
    for ring, tags in buildings:
        refs = range(len(nodes), len(nodes) + len(ring))
        for ref, (longitude, latitude) in zip(refs, closed(ring), strict=False):
            nodes.append({"type": "node", "id": ref, "lat": latitude, "lon": longitude})
        ways.append({"type": "way", "id": len(ways), "nodes": [*refs, refs[0]], "tags": tags})
    bare = [{key: way[key] for key in way if key != "tags"} for way in ways]
    return json.dumps({"version": 0.6, "elements": [*ways, *bare, *nodes]})
