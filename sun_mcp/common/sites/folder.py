"""The folder of saved sites: finding one, and saving one so that nothing is lost."""

import itertools
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from sun_mcp import limits
from sun_mcp.common.sites.linking import entries_of, folders_of
from sun_mcp.common.sites.names import is_a_name, site_key, site_name
from sun_mcp.framework.declaration import Call
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.saving import claim, drafted, not_saved, replace_file
from sun_mcp.settings import Settings

# The format brings the code of shapes and horizons, so it is imported once a site is used.
if TYPE_CHECKING:
    from sun_mcp.common.sites.format import SavedSite

_QUICK_BYTES = 50_000
_LOCK_WAIT_S = 20.0


class Kept(NamedTuple):
    """A site's file, and the copy of what it held before, if it was replaced."""

    path: Path
    earlier: Path | None = None


class SiteFolder(NamedTuple):
    """The saved sites that a server, the command or a script can use."""

    settings: Settings

    def names(self) -> list[str]:
        """List the sites as a call names them, such as `@garden`."""
        paths = (path for folder in folders_of(self.settings) for path in entries_of(folder))
        return sorted({f"@{path.stem}" for path in paths if _is_a_site(path)})

    def listed(self, most_chars: int = 1_200) -> str:
        """List as many of the sites' names as fit, as `"@garden", "@roof"`. It may be empty."""
        names = [f'"{name}"' for name in self.names()]
        lengths = itertools.accumulate(len(name) + 2 for name in names)
        fitting = sum(length <= most_chars for length in lengths)
        more = f" and {len(names) - fitting} more" if fitting < len(names) else ""
        return ", ".join(names[:fitting]) + more

    def find(self, name: str) -> Path | None:
        """Find a site's file, in whatever case its name is written."""
        return next(self._files_named(name), None)

    def _files_named(self, name: str) -> Iterator[Path]:
        """Yield the file of this name in each folder that has one."""
        key = site_key(name.removeprefix("@"))
        for folder in folders_of(self.settings):
            # Every named place is looked for here, so only a file that matches is asked what it is.
            named = (path for path in entries_of(folder) if site_key(path.stem) == key)
            paths = list(filter(_is_a_site, named))
            if len(paths) > 1:
                raise Refusal(
                    f"The site {quoted(name)} has two files, {paths[0].name} and {paths[1].name}, "
                    "since case does not count in a name. Rename one."
                )
            yield from paths

    def load(self, text: str, call: Call) -> "SavedSite":
        """Read the site that a name stands for, or refuse it with the names that exist."""
        from sun_mcp.common.sites.format import decoded

        if self.settings.sites_dir is None:
            raise Refusal(
                f"{quoted(text)} cannot be used: saved sites are off on this server, until it is "
                "started with --sites-dir. Give the place and its shapes themselves."
            )
        if not (paths := list(self._files_named(name := site_name(text)))):
            there = f"They are: {listed}." if (listed := self.listed()) else "There are none yet."
            raise Refusal(
                f"There is no saved site {quoted(name)}. {there} To save one, give save_site its "
                "name and where it is."
            )
        path, *others = paths
        call.notes += [
            for_caller(f"{path} is used, and {other} has the same name. Rename one.")
            for other in others
            if not other.samefile(path)
        ]
        content = self._content(path)
        call.begin_work(is_heavy=len(content) > _QUICK_BYTES)
        with self.reading(path.stem):
            site = decoded(content)
        # A file that was copied or renamed goes by its own name.
        return (
            site
            if site_key(site.name) == site_key(path.stem)
            else site.model_copy(update={"name": path.stem})
        )

    def locality(self, text: str, call: Call) -> Locality | None:
        """Return where a site is, if a text names one."""
        if not text.startswith("@"):
            return None
        site = self.load(text, call)
        return Locality(site.label or site.name, site.latitude, site.longitude, site.timezone)

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        """Add the site's name, its file and a way out to any refusal that is raised inside."""
        from sun_mcp.common.sites.format import LaterVersion

        try:
            yield
        except Refusal as cause:
            path = self.find(name) or Path(f"{name}.json")
            file = path.name if self.settings.are_sites_shared else str(path)
            fault, way_out = "cannot be read", "Mend it, or move it away and save the site again."
            if isinstance(cause, LaterVersion):
                fault, way_out = "is from a later release", "Upgrade sun-mcp, or use another name."
            raise Refusal(
                f"The saved site {quoted(name)} {fault}. {cause} The file is left as it is: "
                f"{file}. {way_out}"
            ) from None

    def check_can_save(self) -> Path:
        """Return the folder, or refuse a save where the sites are not the caller's own."""
        if self.settings.sites_dir is None or self.settings.are_sites_shared:
            raise Refusal(
                "A site cannot be saved on this server, since all its clients would share it. Give "
                "the place and its shapes in each call, or run sun-mcp on the user's own machine."
            )
        return self.settings.sites_dir

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Make every other save wait, in any process. The system lets go if this one dies."""
        from filelock import FileLock, Timeout

        own, usual = self.check_can_save(), self.settings.usual_sites_dir
        with ExitStack() as held:
            try:
                own.mkdir(mode=0o700, parents=True, exist_ok=True)
                folders_of(self.settings)  # This makes the usual folder, which all can find.
                path = (usual if usual and os.access(usual, os.W_OK) else own) / ".lock"
                held.enter_context(FileLock(path, timeout=_LOCK_WAIT_S))
            except Timeout:
                raise Refusal(
                    "Another save is taking long, so nothing was saved. Try again."
                ) from None
            except OSError as error:
                raise not_saved(own, error, "--sites-dir") from None
            yield

    def save(self, site: "SavedSite") -> Kept:
        """Save a site, whole or not at all. What it replaces is kept beside it.

        The folder must have been `locked` since before anything that the site builds on was read.
        """
        from sun_mcp.common.sites.format import decoded, encoded

        content = encoded(site)
        decoded(content)  # What could not be read back must not be written.
        path = self.find(site.name) or self.check_can_save() / f"{site.name.lower()}.json"
        try:
            return self._replace_file(path, content)
        except OSError as error:
            raise not_saved(path.parent, error, "--sites-dir") from None

    def _replace_file(self, path: Path, content: bytes) -> Kept:
        """Put new content in a site's file, and keep the old as a numbered copy.

        A file that cannot be read is refused and left alone, since it may be from a later release,
        or be a link to a drive that is not plugged in.
        """
        from sun_mcp.common.sites.format import decoded

        earlier, kept = self._content(path) if os.path.lexists(path) else None, None
        if earlier == content:
            return Kept(path)
        if earlier is not None:
            with self.reading(path.stem):
                decoded(earlier)
            with drafted(path.parent, lambda file: file.write(earlier), like=path) as copy:
                kept = claim(copy.path, (f"{path.name}.{n}.bak" for n in itertools.count(1)))
        try:
            saved = replace_file(path, lambda file: file.write(content))
        except OSError:
            if kept and path.read_bytes() == earlier:
                kept.unlink()
            raise
        for folder in {path.parent, saved.path.parent}:
            _flush_names(folder)
        return Kept(path, kept)

    def _content(self, path: Path) -> bytes:
        with self.reading(path.stem):
            try:
                with path.open("rb") as file:
                    content = file.read(limits.FILE_BYTES + 1)
            except OSError as error:
                raise Refusal(f"{error.strerror}.") from None
            if len(content) > limits.FILE_BYTES:
                raise Refusal(f"It is over the limit of {limits.FILE_BYTES // 1000:,} KB.")
        return content


def _is_a_site(path: Path) -> bool:
    return path.suffix.lower() == ".json" and is_a_name(path.stem) and path.is_file()


def _flush_names(folder: Path) -> None:
    """Put a folder's new names on the disk, so that they outlast a power cut. Windows cannot."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
