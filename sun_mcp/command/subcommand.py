"""Running one tool from the command line."""

import io
import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sun_mcp.command.flags import add_flags, arguments_from, dashed
from sun_mcp.command.parser import Parser, add_settings
from sun_mcp.core.progress import watched_by
from sun_mcp.framework.declaration import Call, Tool
from sun_mcp.framework.exporting import answer_for_file
from sun_mcp.framework.results import Reply
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.formats import MEDIA_TYPES, write_file
from sun_mcp.render.saving import already_exists, save
from sun_mcp.render.text import as_text
from sun_mcp.settings import Options, settings_from
from sun_mcp.tools import TOOLS
from sun_mcp.tools.export_result import Exported, ExportRequest, export_result, file_answer

_LOCAL_OPTIONS = ("home", "export_dir", "sites_dir", "terrain")


def listing() -> str:
    """List the subcommands, for the command's help."""
    lines = [f"  {dashed(tool.name):28}{tool.title}" for tool in TOOLS.values()]
    example = (
        "example:\n  sun-mcp daily-sun-table --place Tokyo --date 2024-06-15 --output day.pdf\n"
    )
    return "\n".join(["tools (each has its own --help):", *lines, "", example])


def run_subcommand(name: str, argv: list[str], shared: Options) -> None:
    """Print the tool's answer, or save it."""
    if (tool := TOOLS.get(name.replace("-", "_"))) is None:
        raise Refusal(
            f"There is no tool {quoted(name)}. They are: {', '.join(map(dashed, TOOLS))}."
        )
    options = _parser(tool, shared).read(argv)
    arguments = arguments_from(options, tool)
    call = Call(
        settings_from({**shared, **vars(options)}, saves_files=True, is_local=True),
        wants_picture=False,
    )
    with progress_bar():
        if options.output:
            reply = _save(tool, arguments, Path(options.output).expanduser(), call)
        else:
            reply = tool.run(tool.parse(arguments, is_scripted=True), call)

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # A Windows pipe would otherwise fail on "Łódź".
    has_picture = tool.picture != "none" and not options.output
    if options.json:
        facts = {"facts": reply.answer.facts} if has_picture and tool.picture == "alone" else {}
        print(
            json.dumps(reply.result.model_dump() | facts, ensure_ascii=False, indent=2), flush=True
        )
    else:
        print(as_text(reply.answer), flush=True)
    if has_picture:
        print("To get the picture, add --output chart.png (or .svg, .pdf).", file=sys.stderr)


def _parser(tool: Tool, shared: Options) -> Parser:
    parser = Parser(
        prog=f"sun-mcp {dashed(tool.name)}",
        usage="%(prog)s [arguments] [--json] [--output FILE]",
        description=tool.description,
    )
    add_flags(parser, tool)
    parser.add_argument("--json", action="store_true", help="print the structured result")
    parser.add_argument("--output", metavar="FILE", help=f"save to a new file: {_extensions(tool)}")
    add_settings(parser, {option: shared[option] for option in _LOCAL_OPTIONS})
    return parser


def _extensions(tool: Tool) -> str:
    return ", ".join(f".{extension}" for extension in tool.formats or MEDIA_TYPES)


def _save(tool: Tool, arguments: dict[str, Any], path: Path, call: Call) -> Reply:
    file_format = next((known for known in MEDIA_TYPES if path.suffix.lower() == f".{known}"), None)
    if file_format is None:
        raise Refusal(f"--output {quoted(path.name)} must end in one of: {_extensions(tool)}.")
    if path.exists():
        raise already_exists(path)
    if tool.request is ExportRequest:
        request = tool.parse(arguments | {"format": arguments["format"] or file_format})
        assert isinstance(request, ExportRequest)
        if request.format != file_format:
            raise Refusal(f"--format {request.format} does not match --output {quoted(path.name)}.")
        tool, arguments = request.inner()
    source = answer_for_file(tool, arguments, file_format, call)
    saved = save(path.absolute().parent, [path.name], partial(write_file, source, file_format))
    exported = Exported(source, file_format, saved)
    return Reply(export_result.result_of(exported), file_answer(exported))


_WIDTH = 30


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show a bar while the work runs, on a terminal only, and wipe it afterwards."""
    next_draw_s = 0.0

    def draw(done: int, total: int) -> None:
        nonlocal next_draw_s
        if 0 < done < total and time.monotonic() >= next_draw_s and sys.stderr.isatty():
            next_draw_s = time.monotonic() + 0.1
            bar = "#" * (_WIDTH * done // total)
            print(f"\r[{bar:{_WIDTH}}] {done / total:4.0%}", end="", file=sys.stderr, flush=True)

    try:
        with watched_by(draw):
            yield
    finally:
        if next_draw_s:
            print("\r" + " " * (_WIDTH + 7) + "\r", end="", file=sys.stderr, flush=True)
