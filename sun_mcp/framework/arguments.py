"""From arguments as clients really send them to values that fit the schema, or a refusal."""

import difflib
import json
import math
import re
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from pydantic import BaseModel

from sun_mcp import limits
from sun_mcp.framework import kinds
from sun_mcp.framework.kinds import Argument, Request, Written, arguments_of
from sun_mcp.framework.schema import Schema
from sun_mcp.inputs.lengths import parse_length, parse_pitch_deg
from sun_mcp.inputs.places.angles import parse_degrees
from sun_mcp.inputs.places.coordinates import checked
from sun_mcp.inputs.plan_points import units_in, without_names
from sun_mcp.inputs.spelling import tidy
from sun_mcp.refusal import Refusal, quoted

Q = TypeVar("Q", bound=Request)

_MILLIMETRE_M = 0.001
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


@dataclass
class Cleaning:
    """The reading of one call's arguments, and what it saw of how they were written."""

    zero_is_filler: bool = True
    """Over MCP it is, since some models fill every argument. A script means its zeros."""
    zeros: list[str] = field(default_factory=list)
    in_feet: list[str] = field(default_factory=list)
    with_no_unit: list[str] = field(default_factory=list)

    def request(self, given: dict[str, Any], model: type[Q]) -> Q:
        """Read all of a call's arguments."""
        request = model.model_validate(clean(given, model, cleaning=self))
        request._written = Written(*map(tuple, (self.zeros, self.in_feet, self.with_no_unit)))
        return request

    def keeps(self, value: Any, argument: Argument) -> bool:
        """Say whether a value counts as given."""
        if value == 0 and isinstance(argument.kind, kinds.RarelyZero) and self.zero_is_filler:
            self.zeros.append(argument.name)
            return False
        return argument.is_required or not _is_filler(value, argument)

    def note_unit(self, written: Any, value: Any, argument: Argument, name: str) -> None:
        """Remember whether a length or a text of points was in feet, or had no unit."""
        if isinstance(argument.kind, kinds.PlanPoints):
            is_zero = "," not in value or not re.search("[1-9]", without_names(value))
            units = units_in(value)
        elif argument.unit_m:
            length = parse_length(written) if isinstance(written, str) else None
            units, is_zero = [length] if length else [], value in (0, argument.rule.get("default"))
        else:
            return
        if any(unit.is_imperial for unit in units):
            self.in_feet.append(name)
        elif not units and not is_zero and argument.unit_m != _MILLIMETRE_M:
            self.with_no_unit.append(name)


def clean(
    given: dict[str, Any], model: type[BaseModel], where: str = "", cleaning: Cleaning | None = None
) -> dict[str, Any]:
    """Convert a client's arguments to their declared types, and drop fillers such as null.

    `where` names the item of a list that these arguments are, for a refusal.
    """
    known, values, cleaning = arguments_of(model), dict[str, Any](), cleaning or Cleaning()
    for name, written in given.items():
        argument = known.get(name)
        if name in _IGNORED or _is_nothing(written, argument):
            continue
        if argument is None:
            raise Refusal(_unknown(where, name, list(known)))
        if argument.rule["type"] == "array":
            value: Any = _items(written, argument, where + name, cleaning)
        else:
            value = _read(written, argument, where + name)
            cleaning.note_unit(written, value, argument, where + name)
        # A 0 given for a text has become "0" by now, but may be a filler all the same.
        if cleaning.keeps(0 if written == 0 and value == "0" else value, argument):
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
        return value is None or (argument is not None and _is_empty(value, argument))
    is_label = argument is not None and isinstance(argument.kind, kinds.Label)
    return value.strip().lower() in (("",) if is_label else ("", "null", "none", "undefined"))


def _is_empty(value: Any, argument: Argument) -> bool:
    """Say whether a 0, a false or an empty list stands where it can mean nothing."""
    if argument.is_required or value:
        return False
    if isinstance(value, list | dict):
        return True
    if value is False:
        return bool(argument.rule["type"] != "boolean")
    can_be_zero = isinstance(argument.kind, kinds.Numeral | kinds.RarelyZero | kinds.Label)
    return argument.rule["type"] == "string" and not can_be_zero


def _is_filler(value: Any, argument: Argument) -> bool:
    """Say whether a value only fills an argument that the model did not want to give."""
    if isinstance(value, list):
        return not any(value)
    rule = argument.rule
    is_possible = rule.get("minimum", 0) <= 0 <= rule.get("maximum", 0)
    return value == 0 and (isinstance(argument.kind, kinds.NeverZero) or not is_possible)


def _read(value: Any, argument: Argument, name: str) -> Any:
    rule, kind = argument.rule, argument.kind
    if isinstance(kind, kinds.PlanPoints) and isinstance(value, list):
        value = "; ".join(value) if all(isinstance(point, str) for point in value) else value
    if isinstance(kind, kinds.Document):
        return _document(value, name, kind.max_bytes)
    most_chars = limits.NOTE_CHARS if isinstance(kind, kinds.Prose) else limits.TEXT_CHARS
    if isinstance(value, str) and len(value) > most_chars:
        raise Refusal(
            f"{name} is {len(value):,} characters long, over the limit of {most_chars:,}. "
            "Shorten it."
        )
    if isinstance(kind, kinds.Prose) and isinstance(value, str):
        return _prose(value, name)
    converted: object
    if isinstance(kind, kinds.FileName) and isinstance(value, str):
        converted, wanted = _CONTROL.sub(" ", _encodable(value)), "text"
    elif rule["type"] == "string":
        converted, wanted = _line(value), "text"
    elif rule["type"] == "boolean":
        converted, wanted = _FLAGS.get(quoted(value).strip('" ').lower()), "true or false"
    else:
        converted, wanted = _number(value), "a finite number"
        if converted is None and isinstance(value, str):
            converted, wanted = _in_other_words(value, argument)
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


def _number(value: Any) -> float | None:
    if isinstance(value, str):
        written = tidy(value).removesuffix("°")
        if not _NUMBER.fullmatch(written):
            return None
        value = float(written.replace(",", "."))
    if isinstance(value, bool) or not isinstance(value, int | float) or abs(value) > 1e300:
        return None
    return None if math.isnan(value) else float(value)


def _in_other_words(text: str, argument: Argument) -> tuple[float | None, str]:
    """Read a number that is written as its own field writes it, and say which forms would work."""
    if isinstance(argument.kind, kinds.Coordinate):
        return parse_degrees(text, argument.kind.axis), "a finite number"
    if argument.is_tilt:
        return parse_pitch_deg(text), 'a finite number of degrees, or a pitch such as "6:12"'
    if argument.unit_m:
        length = parse_length(text)
        number = round(length.metres / argument.unit_m, 9) if length else None
        return number, 'a finite number, or one with its unit, such as "20 ft" or "150 cm"'
    return None, "a finite number"


def _line(value: Any) -> str | None:
    if isinstance(value, str):
        return " ".join(_CONTROL.sub(" ", _encodable(value)).split()) or None
    number = _number(value)
    return None if number is None else f"{number:.15g}"


def _prose(text: str, name: str) -> str:
    lines = "\n".join(_line(line) or "" for line in text.splitlines())
    prose = re.sub("\n{3,}", "\n\n", lines).strip()
    if (count := prose.count("\n") + 1) > limits.NOTE_LINES:
        raise Refusal(
            f"{name} has {count} lines, over the limit of {limits.NOTE_LINES}. Join some."
        )
    return prose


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


def _items(value: Any, argument: Argument, name: str, cleaning: Cleaning) -> list[Any]:
    rule, model = argument.rule["items"], argument.item_model
    shape = (
        f"an object with {', '.join(rule.get('required', ()))}" if model else f"a {rule['type']}"
    )
    if isinstance(value, str):
        text = _document(value, name, limits.REQUEST_BODY_BYTES)
        value = from_json(text if model or text.lstrip().startswith("[") else f"[{text}]", name)
    items = [value] if isinstance(value, dict) or (_number(value) and not model) else value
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
            cleaned.append(clean(item, model, f"{where}: ", cleaning))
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
