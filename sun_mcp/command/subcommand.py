"""Running one tool from the command line."""

import argparse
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
from sun_mcp.framework.arguments import Cleaning
from sun_mcp.framework.declaration import Call, Tool
from sun_mcp.framework.exporting import FileOptions, Source, contents_for_file
from sun_mcp.framework.results import Reply
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.formats import MEDIA_TYPES, write_file
from sun_mcp.render.saving import already_exists, not_saved, overwrite, save
from sun_mcp.render.text import as_text
from sun_mcp.settings import Options, settings_from
from sun_mcp.tools import TOOLS
from sun_mcp.tools.export_result import Exported, export_result, file_answer
from sun_mcp.tools.export_result.request import ExportRequest

_LOCAL_OPTIONS = ("home", "export_dir", "sites_dir", "terrain")
_BAR_WIDTH = 30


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
    arguments = arguments_from(options, tool.request)
    call = Call(
        settings_from({**shared, **vars(options)}, saves_files=True, is_local=True),
        wants_picture=False,
    )
    with progress_bar():
        if options.output:
            reply = _save(tool, arguments, options, call)
        else:
            _check_needs_no_file(tool, options)
            reply = tool.run(tool.parse(arguments, is_scripted=True), call)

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
    add_flags(parser, tool.request, "arguments")
    if tool.request is not ExportRequest:
        add_flags(parser, FileOptions, "with --output")
    parser.add_argument("--json", action="store_true", help="print the structured result")
    parser.add_argument("--output", metavar="FILE", help=f"save to a file: {_extensions(tool)}")
    parser.add_argument("--overwrite", action="store_true", help="let --output replace a file")
    add_settings(parser, {option: shared[option] for option in _LOCAL_OPTIONS})
    return parser


def _extensions(tool: Tool) -> str:
    return ", ".join(f".{extension}" for extension in tool.formats or MEDIA_TYPES)


def _check_needs_no_file(tool: Tool, options: argparse.Namespace) -> None:
    about_a_file = [] if tool.request is ExportRequest else [*FileOptions.model_fields]
    for name in ("overwrite", *about_a_file):
        if getattr(options, name):
            raise Refusal(f"--{dashed(name)} is for a file. Add --output FILE, or leave it out.")


def _save(tool: Tool, arguments: dict[str, Any], options: argparse.Namespace, call: Call) -> Reply:
    """Write the answer to the file that --output names, in the format of its ending."""
    path = Path(options.output).expanduser()
    file_format = next((known for known in MEDIA_TYPES if path.suffix.lower() == f".{known}"), None)
    if file_format is None:
        raise Refusal(f"--output {quoted(path.name)} must end in one of: {_extensions(tool)}.")
    try:
        is_taken = path.exists()
    except OSError as error:
        raise not_saved(path.parent, error, "--output") from None
    if is_taken and not options.overwrite:
        raise already_exists(path)
    about: FileOptions
    if tool.request is ExportRequest:
        given = arguments | {"format": arguments["format"] or file_format}
        about = request = Cleaning(zero_is_filler=False).request(given, ExportRequest)
        if request.format != file_format:
            raise Refusal(f"--format {request.format} does not match --output {quoted(path.name)}.")
        sources = request.sources()
    else:
        given = arguments_from(options, FileOptions)
        about = Cleaning(zero_is_filler=False).request(given, FileOptions)
        sources = [Source(tool, arguments)]
    if is_taken:
        flags = [getattr(options, name) for name in tool.request.model_fields]
        _check_replaceable(path, flags + [v for each in sources for v in each.arguments.values()])
    contents = contents_for_file(sources, file_format, about, call)
    write = partial(write_file, contents)
    if options.overwrite:
        saved = overwrite(path, write)
    else:
        saved = save(path.absolute().parent, [path.name], write)
    exported = Exported(contents, saved)
    return Reply(export_result.result_of(exported), file_answer(exported))


def _check_replaceable(path: Path, given: list[Any]) -> None:
    """Refuse to replace what is not a plain file, or a file that one of the arguments names."""
    if not path.is_file():
        raise Refusal(f"{path} is not a file, so --overwrite leaves it. Choose another name.")
    if any(_names(path, value) for value in given if isinstance(value, str)):
        raise Refusal(f"{path} is this call's own input. Give --output another name.")


def _names(path: Path, value: str) -> bool:
    try:
        return path.samefile(Path(value).expanduser())
    except (OSError, ValueError, RuntimeError):  # Most values name no file, and some could not.
        return False


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show a bar while the work runs, on a terminal only, and wipe it afterwards."""
    next_draw_s = 0.0

    def draw(done: int, total: int) -> None:
        nonlocal next_draw_s
        if 0 < done < total and time.monotonic() >= next_draw_s and sys.stderr.isatty():
            next_draw_s = time.monotonic() + 0.1
            bar = "#" * (_BAR_WIDTH * done // total)
            print(
                f"\r[{bar:{_BAR_WIDTH}}] {done / total:4.0%}", end="", file=sys.stderr, flush=True
            )

    try:
        with watched_by(draw):
            yield
    finally:
        if next_draw_s:
            print("\r" + " " * (_BAR_WIDTH + 7) + "\r", end="", file=sys.stderr, flush=True)
