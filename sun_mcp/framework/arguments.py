"""From arguments as clients really send them to values that fit the schema, or a refusal."""

import difflib
import json
import math
import re
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from sun_mcp import limits
from sun_mcp.framework import kinds
from sun_mcp.framework.kinds import Argument, arguments_of
from sun_mcp.framework.schema import Schema
from sun_mcp.inputs.places.angles import parse_degrees
from sun_mcp.inputs.places.coordinates import checked
from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal, quoted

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
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|\d+,(\d\d?|\d{4,}))([eE][-+]?\d{1,3})?")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


def clean(given: dict[str, Any], model: type[BaseModel], where: str = "") -> dict[str, Any]:
    """Convert a client's arguments to their declared types, and drop fillers such as null.

    `where` names the item of a list that these arguments are, for a refusal.
    """
    known, values = arguments_of(model), {}
    for name, value in given.items():
        argument = known.get(name)
        if name in _IGNORED or _is_nothing(value, argument):
            continue
        if argument is None:
            raise Refusal(_unknown(where, name, list(known)))
        value = _read(value, argument, where + name)
        if argument.is_required or not _is_filler(value, argument):
            values[name] = value
    for name, argument in known.items():
        if argument.is_required and name not in values:
            raise Refusal(f"{where}{name} is required. {_guide(argument.rule)}".strip())
    marks = ((known[name].kind, value) for name, value in values.items())
    point = {kind.axis: value for kind, value in marks if isinstance(kind, kinds.Coordinate)}
    if len(point) == 2:  # Before the bounds, since it can tell that the two are swapped.
        checked(point["y"], point["x"], where)
    for name, value in values.items():
        _check_bounds(value, known[name].rule, where + name)
    return values


def from_json(text: str, name: str) -> Any:
    """Parse JSON text, or refuse it by the argument's name."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = f": {error}" if isinstance(error, json.JSONDecodeError) else ""
        raise Refusal(f"{name} {quoted(text)} is not valid JSON{cause}.") from None


def likeliest(written: str, known: list[str]) -> str | None:
    """Find the name that a mistaken one was meant to be."""
    written = written[:60].lower()
    likely = [right for right in known if written in _USUAL_MISTAKES.get(right, "").split()]
    likely += [right for right in known if right.startswith(written)]
    likely += difflib.get_close_matches(written, known, n=1, cutoff=0.7)
    return likely[0] if likely else None


def _is_nothing(value: Any, argument: Argument | None) -> bool:
    if not isinstance(value, str):
        return value is None
    is_label = argument is not None and isinstance(argument.kind, kinds.Label)
    return value.strip().lower() in (("",) if is_label else ("", "null", "undefined"))


def _is_filler(value: Any, argument: Argument) -> bool:
    """Say whether a value only fills an argument that the model did not want to give."""
    if isinstance(value, list):
        return not any(value)
    rule = argument.rule
    is_possible = rule.get("minimum", 0) <= 0 <= rule.get("maximum", 0)
    return value == 0 and (isinstance(argument.kind, kinds.NeverZero) or not is_possible)


def _read(value: Any, argument: Argument, name: str) -> Any:
    rule, kind = argument.rule, argument.kind
    if rule["type"] == "array":
        return _items(value, argument, name)
    if isinstance(kind, kinds.Document):
        return _document(value, name, kind.max_bytes)
    if isinstance(value, str) and len(value) > limits.TEXT_CHARS:
        raise Refusal(
            f"{name} is {len(value):,} characters long, over the limit of {limits.TEXT_CHARS}. "
            "Shorten it."
        )
    converted: object
    if isinstance(kind, kinds.FileName) and isinstance(value, str):
        converted, wanted = _CONTROL.sub(" ", _encodable(value)), "text"
    elif rule["type"] == "string":
        converted, wanted = _line(value), "text"
    elif rule["type"] == "boolean":
        converted, wanted = _FLAGS.get(quoted(value).strip('" ').lower()), "true or false"
    else:
        axis = kind.axis if isinstance(kind, kinds.Coordinate) else None
        converted, wanted = _number(value, axis), "a finite number"
        if rule["type"] == "integer" and converted is not None and not converted.is_integer():
            converted, wanted = None, "a whole number"
    if "enum" in rule:
        converted = re.sub("[ -]", "_", str(converted).lower())
        if converted not in rule["enum"]:
            raise Refusal(f"{name} {quoted(value)} is not one of: {', '.join(rule['enum'])}.")
    if converted is None:
        raise Refusal(f"{name} {quoted(value)} is not {wanted}. {_guide(rule)}".strip())
    return converted


def _check_bounds(value: Any, rule: Schema, name: str) -> None:
    if not isinstance(value, float):
        return
    low, high = rule.get("minimum", -math.inf), rule.get("maximum", math.inf)
    if low <= value <= high:
        return
    fault = f"outside {low:,.10g} to {high:,.10g}"
    if math.isinf(high - low):
        fault = f"under {low:,.10g}" if value < low else f"over {high:,.10g}"
    raise Refusal(f"{name} {value:.10g} is {fault}. {_guide(rule)}".strip())


def _number(value: Any, axis: str | None) -> float | None:
    if isinstance(value, str):
        written = tidy(value).removesuffix("°")
        if not _NUMBER.fullmatch(written):
            return parse_degrees(value, axis) if axis else None
        value = float(written.replace(",", "."))
    if isinstance(value, bool) or not isinstance(value, int | float) or abs(value) > 1e300:
        return None
    return None if math.isnan(value) else float(value)


def _line(value: Any) -> str | None:
    if isinstance(value, str):
        return " ".join(_CONTROL.sub(" ", _encodable(value)).split()) or None
    number = _number(value, None)
    return None if number is None else f"{number:.15g}"


def _document(value: Any, name: str, max_bytes: int) -> str:
    if not isinstance(value, str | list | dict):
        raise Refusal(f"{name} {quoted(value)} must be text: the content itself.")
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    if len(text) > max_bytes or len(text.encode(errors="replace")) > max_bytes:
        raise Refusal(
            f"{name} is over the limit of {max_bytes // 1000:,} KB. Give it fewer points."
        )
    return _encodable(text)


def _encodable(text: str) -> str:
    """Replace what cannot be written as UTF-8.

    Half a surrogate pair is valid in JSON and in Python, but cannot be sent back.
    """
    return text if text.isascii() else text.encode(errors="replace").decode()


def _items(value: Any, argument: Argument, name: str) -> list[Any]:
    rule, model = argument.rule["items"], argument.item_model
    shape = (
        f"an object with {', '.join(rule.get('required', ()))}" if model else f"a {rule['type']}"
    )
    if isinstance(value, str):
        text = _document(value, name, limits.REQUEST_BODY_BYTES)
        value = from_json(text if model or text.lstrip().startswith("[") else f"[{text}]", name)
    items = [value] if isinstance(value, dict) else value
    if not isinstance(items, list):
        raise Refusal(f"{name} {quoted(value)} is not a list. Each item is {shape}.")
    limit = argument.kind
    if not isinstance(limit, kinds.Items):
        limit = kinds.Items(most=limits.LIST_ITEMS)
    if len(items) > limit.most:
        raise Refusal(
            f"{name} has {len(items):,} items, over the limit of {limit.most:,}. {limit.way_round}"
        )
    cleaned = []
    for index, item in enumerate(items):
        where = f"{name}[{index}]"
        if model is None:
            cleaned.append(_read(item, replace(argument, rule=rule), where))
            _check_bounds(cleaned[-1], rule, where)
            continue
        item = from_json(item, where) if isinstance(item, str) else item
        if not isinstance(item, dict):
            raise Refusal(f"{where} is {quoted(item)}, but must be {shape}.")
        if argument.is_required or not _is_blank(item, rule):
            cleaned.append(clean(item, model, f"{where}: "))
    return cleaned


def _is_blank(item: dict[str, Any], rule: Schema) -> bool:
    """Say whether an item is all zeros and empty text, but for choices that cannot be empty."""
    free = (name for name in item if "enum" not in rule["properties"].get(name, {}))
    return not any(item[name] for name in free)


def _guide(rule: Schema) -> str:
    choices = f"One of: {', '.join(rule['enum'])}." if "enum" in rule else ""
    return choices or str(rule.get("description", ""))


def _unknown(where: str, name: str, known: list[str]) -> str:
    suggestion = f" Did you mean {likely}?" if (likely := likeliest(name, known)) else ""
    return f"{where}{quoted(name)} is not an argument.{suggestion} They are: {', '.join(known)}."
