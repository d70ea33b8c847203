"""A cone and a far ridge, whose horizons are known exactly, as files and as tiles."""

import io
import itertools
import re
import threading
import time
import zipfile
from contextlib import suppress
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import numpy as np
import pytest
import rasterio
from PIL import Image
from rasterio import warp
from scipy.ndimage import map_coordinates

from sun_mcp import limits
from sun_mcp.core.shade.terrain import AZIMUTHS_DEG, DISTANCES_M, bilinear, terrain_from
from sun_mcp.inputs.files.terrain import fetching, read_terrain
from sun_mcp.inputs.files.terrain import tiles as tile_reader
from sun_mcp.refusal import Refusal
from sun_mcp.settings import OPTIONS, Settings, settings_from
from tests.asking import SAMPLE_CALLS, ask, notes_of, refusal

PLACE = {"latitude": 46.5, "longitude": 8.5}
LOCAL = "+proj=aeqd +lat_0=46.5 +lon_0=8.5 +datum=WGS84"
# A top 100 m across, 1,000 m up and 3 km to the south-east; a level ridge 2,000 m up, 30 km west.
CONE_DEG = np.degrees(np.arctan((998 - 0.87 * 2_950**2 / 12_742e3) / 2_950))
RIDGE_DEG = np.degrees(np.arctan((1_998 - 0.87 * 30e3**2 / 12_742e3) / 30e3))


def ground_m(crs, x, y):
    """PROJ places each pixel, on a coarse lattice that is then filled in."""
    lattice = np.meshgrid(np.linspace(x[0], x[-1], 41), np.linspace(y[0], y[-1], 41))
    local = np.reshape(warp.transform(crs, LOCAL, *(a.ravel() for a in lattice)), (2, 41, 41))
    down, across = (
        np.column_stack([np.interp(np.linspace(0, 40, len(at)), range(41), k) for k in np.eye(41)])
        for at in (y, x)
    )
    east, north = (down @ part @ across.T for part in local)
    cone = np.clip(1_025 - 0.5 * np.hypot(east - 2_121.3, north + 2_121.3), 0, 1_000)
    return 500 + cone + np.clip(2_000 - 0.5 * (east + 30e3), 0, 2_000)


def write_raster(path, crs, west, north, pixel, size, void=None, per_m=1, unit="metre"):
    x, y = west + pixel * (np.arange(size) + 0.5), north - pixel * (np.arange(size) + 0.5)
    heights = (ground_m(crs, x, y) * per_m).astype("float32")
    heights[void or np.s_[:0]] = -32_767
    transform = rasterio.Affine(pixel, 0, west, 0, -pixel, north)
    with rasterio.open(path, "w", "GTiff", size, size, 1, crs, transform, "float32") as raster:
        raster.write(heights, 1)
        raster.units = [unit]


def check_horizon(source):
    terrain = read_terrain(source, *PLACE.values(), notes := []).terrain
    cone, ridge, north_east = terrain.profile.at(np.array([135, 270, 45]))
    assert terrain.ground_m == pytest.approx(500, abs=0.1)
    assert cone == pytest.approx(CONE_DEG, abs=0.15)
    assert ridge == pytest.approx(RIDGE_DEG, abs=0.03)
    assert north_east == 0
    sides = terrain.profile.at(np.array([125, 145]))
    assert sides[0] == pytest.approx(sides[1], abs=0.1)
    return " ".join(notes)


def test_a_projected_file_in_feet_whose_north_is_not_true_north(tmp_path):
    crs = "+proj=lcc +lat_1=40 +lat_2=50 +lat_0=45 +lon_0=-10 +datum=WGS84"
    (x,), (y,) = warp.transform("EPSG:4326", crs, [8.5], [46.5])
    write_raster(
        tmp_path / "a.tif", crs, x - 35e3, y + 35e3, 40, 1_750, per_m=1 / 0.3048, unit="ft"
    )
    assert re.search(r"ends 3[45].\d km away", check_horizon(tmp_path))


def test_a_zipped_srtm_tile_beside_files_that_cannot_be_used(tmp_path):
    heights = ground_m("EPSG:4326", np.linspace(8, 9, 3601), np.linspace(47, 46, 3601)).round()
    heights[1790:1798, 1815:1900] = -32_768
    with zipfile.ZipFile(tmp_path / "N46E008.hgt.zip", "w") as archive:
        archive.writestr("N46E008.hgt", heights.astype(">i2").tobytes())
    (tmp_path / "S10W070.hgt").write_text("far away, so never opened")
    (tmp_path / "points.tif").write_text('<VRTDataset rasterXSize="9" rasterYSize="9"/>')
    assert 'are damaged: 1, such as "points.tif"' in check_horizon(tmp_path)


def test_a_coarse_file_fills_what_a_fine_one_lacks(tmp_path):
    write_raster(tmp_path / "coarse.tif", LOCAL, -51e3, 51e3, 200, 510)
    write_raster(tmp_path / "fine.tif", LOCAL, -4e3, 4e3, 20, 400, void=np.s_[150:250, 150:250])
    assert check_horizon(tmp_path) == ""


@pytest.fixture(scope="module")
def valley(tmp_path_factory):
    folder = tmp_path_factory.mktemp("valley")
    write_raster(folder / "a.tif", LOCAL, -6e3, 6e3, 40, 300)
    return Settings(terrain=folder)


@pytest.mark.parametrize(
    "name", ["sun_exposure", "shade_map", "panel_angles", "panel_yield", "sun_chart"]
)
def test_every_tool_with_a_skyline_names_the_terrain_unless_told_otherwise(name, valley):
    def assumed(**changes):
        result = ask(name, settings=valley, **SAMPLE_CALLS[name] | PLACE | changes)
        return " ".join(result["assumptions"])

    assert re.search('from "a.tif" .* 500 m above sea level', assumed())
    assert "terrain from" not in assumed(horizon="Flat") + assumed(horizon="1 2 3 4")


def test_the_cone_delays_the_winter_sun(valley):
    result = ask("sun_exposure", settings=valley, **PLACE, start_date="2025-12-21")
    assert result["mean_sun_h"] < result["mean_open_sky_h"] - 1.5
    assert "Hills beyond it are not counted" in notes_of(result)


def test_a_place_off_the_data_has_a_flat_horizon_and_a_note(valley):
    result = ask("sun_exposure", settings=valley, place="Oslo")
    assert result["mean_sun_h"] == result["mean_open_sky_h"] and "as flat" in notes_of(result)


@pytest.mark.parametrize(
    "source", ["no-such-folder", "https://a.test/{z}.png", "ftp://a/{z}{x}{y}"]
)
def test_a_source_that_cannot_work_is_refused_at_the_start(source):
    with pytest.raises(Refusal, match="--terrain"):
        settings_from(dict.fromkeys(OPTIONS) | {"terrain": source}, saves_files=True)


def png_of(pixels):
    Image.fromarray(np.asarray(pixels, dtype="uint8")).save(
        file := io.BytesIO(), "png", compress_level=1
    )
    return file.getvalue()


@cache
def terrarium_tile(z, x, y):
    across, down = (
        ((at * 256 + np.arange(256) + 0.5) / (256 << z) - 0.5) * 40_075_016.7 for at in (x, y)
    )
    value = ground_m("EPSG:3857", across, -down) + 32_768
    return png_of(np.dstack([value // 256, value % 256, value % 1 * 256]))


@pytest.fixture
def tiles(tmp_path, monkeypatch):
    """A real server on loopback. `reply` turns a tile's numbers into a body or a status."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            reply = server.reply(*map(int, re.findall(r"\d+", self.path)))
            self.send_response(reply if isinstance(reply, int) else 200)
            self.send_header("Location", f"http://localhost:{server.server_port}/1/1/1")
            self.end_headers()
            self.wfile.write(b"" if isinstance(reply, int) else reply)

        def log_message(self, *_):
            pass

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("no_proxy", "*")
    # This server computes its tiles on the tests' own cores, so a busy machine makes it slow.
    # Only a test of a time limit sets one, and then waits for it to pass.
    monkeypatch.setattr(limits, "TILE_SILENCE_S", 600.0)
    monkeypatch.setattr(limits, "ALL_TILES_S", 600.0)
    ThreadingHTTPServer.request_queue_size = 32
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.reply, server.handle_error = [], terrarium_tile, lambda *_: None
        server.url = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png?key=secret"
        server.closing = threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()
    # A refusal does not wait for the other tiles, whose tries must not run into the next test.
    for thread in threading.enumerate():
        if thread.name.startswith("tiles"):
            thread.join()


def test_tiles_give_the_same_horizon_and_are_fetched_once(tiles, tmp_path):
    assert check_horizon(tiles.url) == ""
    first = len(tiles.asked)
    next(tmp_path.rglob("*.tile")).write_bytes(b"damaged")
    result = ask("sun_exposure", settings=Settings(terrain=tiles.url), **PLACE)
    assert first < 70 and len(tiles.asked) == first + 1
    assert "tiles at 127.0.0.1" in str(result) and "secret" not in str(result)


def test_a_server_with_no_fine_tiles_is_read_from_coarser_ones(tiles):
    tiles.reply = lambda z, x, y: 404 if z > 11 else terrarium_tile(z, x, y)
    assert check_horizon(tiles.url) == ""


def test_the_cache_keeps_within_its_bound(tiles, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TILE_CACHE_BYTES", 30_000)
    check_horizon(tiles.url)
    assert 0 < sum(path.stat().st_size for path in tmp_path.rglob("*.tile")) <= 30_000


def check_refused(tiles, cache_folder, words):
    message = refusal("sun_exposure", settings=Settings(terrain=tiles.url), **PLACE)
    assert words in message and '"flat"' in message and "secret" not in message
    assert not list(cache_folder.rglob("*.tile")) and "/1/1/1" not in tiles.asked


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (lambda *_: b"<html>Sign in</html>", "other than a Terrarium tile"),
        (lambda *_: png_of(np.full((256, 256, 3), 240)), "other than a Terrarium tile"),
        (lambda *at: terrarium_tile(*at)[:200], "other than a Terrarium tile"),
        (lambda *_: b"0" * 2_100_000, "too large"),
        (lambda *_: 503, "status 503"),
        (lambda *_: 302, "status 302"),
        (lambda *_: 404, "no height at this place"),
    ],
    ids=["page", "street map", "cut", "huge", "failing", "sent elsewhere", "empty"],
)
def test_a_bad_server_is_refused_and_nothing_is_kept(tiles, tmp_path, reply, words):
    tiles.reply = reply
    check_refused(tiles, tmp_path, words)


def test_a_silent_server_is_refused(tiles, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TILE_SILENCE_S", 0.1)
    tiles.reply = lambda *_: tiles.closing.wait() and 404
    check_refused(tiles, tmp_path, "did not answer")


def test_a_slow_server_is_refused(tiles, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ALL_TILES_S", 0.3)
    tiles.reply = lambda *_: time.sleep(0.2) or 404
    check_refused(tiles, tmp_path, "too slow")


def test_a_dead_server_is_refused(tiles, tmp_path):
    tiles.shutdown()
    tiles.server_close()
    check_refused(tiles, tmp_path, "did not answer")


def test_heights_between_pixels_are_scipys_and_hold_to_the_outer_edge():
    draw = np.random.default_rng(1)
    heights_m, at = draw.uniform(0, 99, (4, 5)), draw.uniform(-0.5, [[3.5], [4.5]], (2, 200))
    assert bilinear(heights_m, *at) == pytest.approx(
        map_coordinates(heights_m, at, order=1, mode="nearest")
    )
    outside = np.array([[-0.51, 3.51, 1, 1], [1, 1, -0.51, 4.51]])
    assert np.isnan(bilinear(heights_m, *outside)).all()


@pytest.mark.parametrize("longitude", [179.95, -179.95])
def test_a_projected_file_may_straddle_the_date_line(tmp_path, longitude):
    crs = "+proj=aeqd +lat_0=-16.8 +lon_0=180 +datum=WGS84"
    transform = rasterio.Affine(1_000, 0, -60e3, 0, -1_000, 60e3)
    with rasterio.open(
        tmp_path / "a.tif", "w", "GTiff", 120, 120, 1, crs, transform, "int16"
    ) as file:
        file.write(np.full((120, 120), 70, "int16"), 1)
    assert read_terrain(tmp_path, -16.8, longitude, []).terrain.ground_m == 70


def cone_and_notes(folder):
    terrain = read_terrain(folder, *PLACE.values(), notes := []).terrain
    return terrain.profile.at(np.array([135]))[0], " ".join(notes)


THE_CONE = pytest.approx(CONE_DEG, abs=0.15)


@pytest.mark.parametrize(
    ("unit", "per_m"),
    [("ftUS", 3.2808), ("US survey foot", 3.2808), ("Foot_US", 3.2808), ("cm", 100)],
)
def test_heights_are_read_in_any_spelling_of_their_unit(tmp_path, unit, per_m):
    write_raster(tmp_path / "a.tif", LOCAL, -4e3, 4e3, 20, 400, per_m=per_m, unit=unit)
    assert cone_and_notes(tmp_path)[0] == THE_CONE


def test_on_a_map_in_feet_heights_with_no_unit_are_feet_with_a_note(tmp_path):
    write_raster(
        tmp_path / "a.tif", f"{LOCAL} +units=us-ft", -13e3, 13e3, 65, 400, per_m=3.2808, unit=""
    )
    cone_deg, notes = cone_and_notes(tmp_path)
    assert cone_deg == THE_CONE and "taken to be feet" in notes


def test_a_file_in_the_degrees_of_an_old_datum_is_shifted(tmp_path):
    write_raster(tmp_path / "a.tif", "EPSG:4149", 8.44, 46.56, 0.0002, 600)  # CH1903 is 160 m off.
    assert cone_and_notes(tmp_path)[0] == THE_CONE


def test_a_hillshade_is_not_elevation(tmp_path):
    write_raster(tmp_path / "a.tif", LOCAL, -4e3, 4e3, 20, 400)
    finer = rasterio.Affine(10, 0, -4e3, 0, -10, 4e3)
    with rasterio.open(
        tmp_path / "shade.tif", "w", "GTiff", 800, 800, 1, LOCAL, finer, "uint8"
    ) as file:
        file.write(np.full((800, 800), 180, "uint8"), 1)
    cone_deg, notes = cone_and_notes(tmp_path)
    assert cone_deg == THE_CONE and 'hillshade, and not heights: 1, such as "shade.tif"' in notes


@pytest.mark.parametrize("is_zipped", [False, True])
def test_a_plain_tiff_is_placed_by_its_sidecars(tmp_path, is_zipped):
    at = 20 * (np.arange(400) + 0.5) - 4e3
    Image.fromarray(ground_m(LOCAL, at, -at).astype("float32")).save(tiff := io.BytesIO(), "tiff")
    wkt = rasterio.CRS.from_string(LOCAL).to_wkt()
    parts = {
        "a.tif": tiff.getvalue(),
        "a.prj": wkt.encode(),
        "a.tfw": b"20\n0\n0\n-20\n-3990\n3990\n",
    }
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content) if is_zipped else (tmp_path / name).write_bytes(content)
    assert cone_and_notes(tmp_path)[0] == THE_CONE


def test_only_a_void_that_could_hide_a_summit_is_told(tmp_path):
    for name, void in (("top", np.s_[270:340, 270:340]), ("speck", np.s_[50:53, 50:53])):
        (tmp_path / name).mkdir()
        write_raster(tmp_path / name / "a.tif", LOCAL, -4e3, 4e3, 20, 400, void=void)
    assert re.search(r"void [23].\d km to the SE", cone_and_notes(tmp_path / "top")[1])
    assert "void" not in cone_and_notes(tmp_path / "speck")[1]


@pytest.mark.parametrize(("latitude", "longitude", "ground"), [(43.2, 6.9, 0), (31.5, 35.4, -400)])
def test_on_the_sea_the_eye_is_above_the_surface_and_in_a_basin_on_the_ground(
    tmp_path, latitude, longitude, ground
):
    heights = np.full((100, 100), -400, "int16")
    heights[:, :20] = -50  # A shoal, or the side of the basin.
    transform = rasterio.Affine(0.001, 0, longitude - 0.05, 0, -0.001, latitude + 0.05)
    with rasterio.open(
        tmp_path / "a.tif", "w", "GTiff", 100, 100, 1, "EPSG:4326", transform, "int16"
    ) as file:
        file.write(heights, 1)
    terrain = read_terrain(tmp_path, latitude, longitude, []).terrain
    assert terrain.ground_m == ground and terrain.profile.elevation_deg.any() == (ground < 0)


@pytest.mark.parametrize(
    ("latitude", "longitude", "ground_m"),
    [(29.2, 25.52, -19), (36.23, -116.77, -85), (42.69, 89.26, -150), (33.35, -115.73, -68)],
    ids=["Siwa", "Badwater", "Aydingkol", "Bombay Beach"],
)
def test_dry_land_below_the_sea_is_not_taken_for_water(latitude, longitude, ground_m):
    heights_m = np.full((AZIMUTHS_DEG.size, DISTANCES_M.size), float(ground_m))
    assert terrain_from(heights_m, latitude, longitude).ground_m == ground_m


def test_many_small_tiles_give_the_horizon_of_one_file_and_are_read_once(tmp_path, monkeypatch):
    for east, north in itertools.product(range(-4, 4), repeat=2):
        write_raster(tmp_path / f"{east}_{north}.tif", LOCAL, east * 1e3, north * 1e3 + 1e3, 20, 50)
    assert cone_and_notes(tmp_path)[0] == THE_CONE
    with monkeypatch.context() as patch:
        patch.delattr(rasterio, "open")
        assert read_terrain(tmp_path, *PLACE.values(), []).source.endswith("and 61 more")
    (tmp_path / "2_-3.tif").unlink()  # The one with the summit.
    # The ray now leaves the data 2,828 m out, where the cone is 939 m high.
    assert cone_and_notes(tmp_path)[0] == pytest.approx(18.33, abs=0.15)


def test_a_tile_that_fails_once_is_tried_again_and_a_403_is_a_missing_one(tiles):
    def reply(z, x, y):
        is_first_try = tiles.asked.count(f"/{z}/{x}/{y}.png?key=secret") == 1
        return 403 if z > 11 else 503 if is_first_try and x % 2 else terrarium_tile(z, x, y)

    tiles.reply = reply
    assert check_horizon(tiles.url) == ""


@pytest.mark.parametrize(
    ("left_s", "try_s", "tries"),
    [(12, 0.05, 3), (3, 0.05, 3), (12, 4, 2), (7, 4, 1), (0.1, 0.05, 1)],
    ids=["error", "late error", "silence", "late silence", "no time"],
)
def test_a_tile_is_tried_again_while_there_is_time_for_a_try_like_the_last(
    tmp_path, monkeypatch, left_s, try_s, tries
):
    spent_s = []

    def failing(*_):
        spent_s.append(try_s)
        raise Refusal("the server failed.")

    clock = SimpleNamespace(monotonic=lambda: sum(spent_s), sleep=spent_s.append)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(tile_reader, "time", clock)
    monkeypatch.setattr(fetching, "fetch", failing)
    with pytest.raises(Refusal, match="the server failed"):
        tile_reader._tile_m("a tile", deadline_s=left_s)
    assert spent_s.count(try_s) == tries and sum(spent_s) <= left_s


def test_tiles_may_have_a_border(tiles):
    def with_border(*at):
        return png_of(np.pad(Image.open(io.BytesIO(terrarium_tile(*at))), [(2, 2), (2, 2), (0, 0)]))

    tiles.reply = with_border
    assert check_horizon(tiles.url) == ""


@pytest.mark.parametrize("pixel", [(0, 0, 0, 0), (128, 0, 0, 255)], ids=["clear", "zero"])
def test_a_blank_tile_is_not_kept(tiles, pixel):
    tiles.reply = lambda *_: png_of(np.full((256, 256, 4), pixel))
    with suppress(Refusal):
        read_terrain(tiles.url, *PLACE.values(), [])
    tiles.reply = terrarium_tile
    assert check_horizon(tiles.url) == ""


PEAK = {"find": "alignment", "target": "46.48092, 8.52763", "start_date": "2025-01-01"}
PEAK |= PLACE | {"end_date": "2025-12-31"}


def test_a_target_with_no_height_takes_the_terrains_and_without_terrain_is_at_eye_level(valley):
    ours = ask("find_sun_times", settings=valley, **PEAK, target_height_m=0)
    given = ask("find_sun_times", **PEAK, target_height_m=998)
    assert ours["date_spans"] == given["date_spans"] != []
    assert "(998 m above the eye)" in ours["headline"] and "terrain's" in ours["headline"]
    assert "eye level" not in given["headline"]
    assert "eye level" in ask("find_sun_times", **PEAK)["headline"]


def test_a_target_at_the_foot_of_a_mountain_cannot_be_lined_up(valley):
    foot = PEAK | {"target": "46.497, 8.5043"}
    assert "cannot be seen" in ask("find_sun_times", settings=valley, **foot)["headline"]
    calendar = {"tool": "find_sun_times", "format": "ics", "settings": valley}
    foot |= {"target": "46.498, 8.5055"}  # The Sun rises that way in winter.
    assert ask("find_sun_times", settings=valley, **foot)["total"]
    message = refusal("export_result", arguments=foot, **calendar)
    assert "nothing to put in a calendar" in message and "cannot be seen" in message
    assert ask("export_result", arguments=PEAK, **calendar)["rows"]


def test_a_target_off_the_data_is_at_eye_level(valley):
    result = ask("find_sun_times", settings=valley, **PEAK | {"target": "45.5, 9.5"})
    assert "eye level" in result["headline"] and "does not cover" in notes_of(result)


@pytest.mark.parametrize(("name", "more"), [("sun_events", {}), ("cast_shadow", {"height_m": 2})])
def test_a_tool_that_ignores_the_terrain_says_so_and_names_one_that_does_not(name, more, valley):
    assert "sun_exposure" in ask(name, settings=valley, **PLACE, **more)["headline"]
    assert "sun_exposure" not in ask(name, **PLACE, **more)["headline"]
