"""From arguments as clients really send them to values that fit the schema, or a refusal."""

import difflib
import json
import math
import re
from typing import Any

from sun_mcp import limits
from sun_mcp.inputs.places.coordinates import checked, parse_degrees
from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.toolkit.schema import Schema

_IGNORED = {"wait_for_previous", "toolCallId"}  # Gemini CLI and n8n add them to every call.
_USUAL_MISTAKES = {
    "latitude": "lat",
    "longitude": "lon lng long",
    "timezone": "tz zone time_zone utc_offset",
    "place": "location city town address name",
    "time": "datetime timestamp when hour",
    "date": "start_date day",
    "start_date": "date from start",
    "end_date": "to end until",
    "step_minutes": "interval step",
    "facing": "azimuth azimuth_deg orientation direction",
    "elevation_deg": "altitude altitude_deg",
    "observer_height_m": "altitude elevation elevation_m height",
}
_MOST_ITEMS = {"obstacles": limits.OBSTACLES, "points": limits.BATCH_POINTS}
_AXES = {"latitude": "y", "longitude": "x"}
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|\d+,(\d\d?|\d{4,}))([eE][-+]?\d{1,3})?")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def clean(arguments: dict[str, Any], schema: Schema, where: str = "") -> dict[str, Any]:
    """Null, empty text and a 0 that is out of range mean omitted. `where` names a list's item."""
    properties = schema["properties"]
    values = {}
    for name, value in arguments.items():
        # A point's label is the user's own text, whatever it spells.
        nothing = ("",) if name == "label" else ("", "null", "undefined")
        if (
            name in _IGNORED
            or value is None
            or (isinstance(value, str) and value.strip().lower() in nothing)
        ):
            continue
        if name not in properties:
            raise Refusal(_unknown(where, name, list(properties)))
        rule = properties[name]
        value = _convert(value, rule, name, where)
        if value != 0 or rule.get("minimum", 0) <= 0 or name in schema.get("required", ()):
            values[name] = value
    for name in schema.get("required", ()):
        if name not in values:
            raise Refusal(f"{where}{name} is required. {_guide(properties[name])}".strip())
    if values.keys() >= _AXES.keys():
        checked(values["latitude"], values["longitude"], where)
    for name, value in values.items():
        rule = properties[name]
        if "minimum" in rule and not rule["minimum"] <= value <= rule["maximum"]:
            raise Refusal(
                f"{where}{name} {value:.10g} is outside {rule['minimum']:,.10g} to "
                f"{rule['maximum']:,.10g}. {_guide(rule)}".strip()
            )
    return values


def from_json(text: str, name: str) -> Any:
    """The value that JSON text holds."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = f": {error}" if isinstance(error, json.JSONDecodeError) else ""
        raise Refusal(f"{name} {quoted(text)} is not valid JSON{cause}.") from None


def _convert(value: Any, rule: Schema, name: str, where: str) -> Any:
    kind = rule["type"]
    if kind == "array":
        return _items(value, rule["items"], name)
    if name in ("horizon", "arguments"):
        return _document(value, name)
    if isinstance(value, str) and len(value) > limits.TEXT_CHARS:
        raise Refusal(
            f"{where}{name} is {len(value):,} characters long, over the limit of "
            f"{limits.TEXT_CHARS}. Shorten it."
        )
    converted: object
    if kind == "string":
        converted, wanted = _text(value), "text"
    elif kind == "boolean":
        converted, wanted = _FLAGS.get(quoted(value).strip('" ').lower()), "true or false"
    else:
        converted, wanted = _number(value, _AXES.get(name)), "a finite number"
        if kind == "integer" and converted is not None and not converted.is_integer():
            converted, wanted = None, "a whole number"
    if "enum" in rule:
        converted = re.sub("[ -]", "_", str(converted).lower())
        if converted not in rule["enum"]:
            raise Refusal(f"{name} {quoted(value)} is not one of: {', '.join(rule['enum'])}.")
    if converted is None:
        raise Refusal(f"{where}{name} {quoted(value)} is not {wanted}. {_guide(rule)}".strip())
    return converted


def _number(value: Any, axis: str | None) -> float | None:
    if isinstance(value, str):
        written = tidy(value).removesuffix("°")
        if not _NUMBER.fullmatch(written):
            return parse_degrees(value, axis) if axis else None
        value = float(written.replace(",", "."))
    if isinstance(value, bool) or not isinstance(value, int | float) or abs(value) > 1e300:
        return None
    return None if math.isnan(value) else float(value)


def _text(value: Any) -> str | None:
    if isinstance(value, str):
        return " ".join(_CONTROL.sub(" ", _encodable(value)).split()) or None
    number = _number(value, None)
    return None if number is None else f"{number:.15g}"


def _document(value: Any, name: str) -> str:
    """Text that some clients parse as JSON before they send it."""
    if not isinstance(value, str | list | dict):
        raise Refusal(f"{name} {quoted(value)} must be text: the content itself.")
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    most = limits.HORIZON_BYTES if name == "horizon" else limits.REQUEST_BODY_BYTES
    if len(text) > most or len(text.encode(errors="replace")) > most:
        raise Refusal(f"{name} is over the limit of {most // 1000:,} KB. Give it fewer points.")
    return _encodable(text)


def _encodable(text: str) -> str:
    """Half a surrogate pair is valid in JSON and in Python, but cannot be sent back."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def _items(value: Any, rule: Schema, name: str) -> list[dict[str, Any]]:
    shape = f"an object with {', '.join(rule['required'])}"
    items = from_json(_document(value, name), name) if isinstance(value, str) else value
    items = [items] if isinstance(items, dict) else items
    if not isinstance(items, list):
        raise Refusal(f"{name} {quoted(value)} is not a list. Each item is {shape}.")
    if len(items) > _MOST_ITEMS[name]:
        raise Refusal(
            f"{name} has {len(items):,} items, over the limit of {_MOST_ITEMS[name]:,}. "
            + ("Split them over several calls." if name == "points" else "Use a horizon instead.")
        )
    cleaned = []
    for index, item in enumerate(items):
        where = f"{name}[{index}]"
        item = from_json(item, where) if isinstance(item, str) else item
        if not isinstance(item, dict):
            raise Refusal(f"{where} is {quoted(item)}, but must be {shape}.")
        if name == "obstacles" and not any(item.values()):
            continue  # A strict model's way to give no obstacle.
        cleaned.append(clean(item, rule, f"{where}: "))
    return cleaned


def _guide(rule: Schema) -> str:
    choices = f"One of: {', '.join(rule['enum'])}." if "enum" in rule else ""
    return choices or str(rule.get("description", ""))


def _unknown(where: str, name: str, known: list[str]) -> str:
    written = name[:60].lower()
    likely = [right for right in known if written in _USUAL_MISTAKES.get(right, "").split()]
    likely += [right for right in known if right.startswith(written)]
    likely += difflib.get_close_matches(written, known, n=1, cutoff=0.7)
    suggestion = f" Did you mean {likely[0]}?" if likely else ""
    return f"{where}{quoted(name)} is not an argument.{suggestion} They are: {', '.join(known)}."
