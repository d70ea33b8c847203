"""What a saved site may be called, and how its name is compared."""

import unicodedata

from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render.saving import WINDOWS_DEVICE

_LONGEST_NAME = 50


def site_name(text: str) -> str:
    """Check a site's name, and return it without its @."""
    name = " ".join(unicodedata.normalize("NFC", text).removeprefix("@").split())
    if not is_a_name(name.lower()):
        raise Refusal(
            f"{quoted(text)} cannot be a site's name. Use up to {_LONGEST_NAME} letters, digits, "
            'spaces and hyphens, such as "garden".'
        )
    if WINDOWS_DEVICE.fullmatch(name.lower()):  # On any system, since the folder may be copied.
        raise Refusal(f'{quoted(name)} is a name that Windows keeps. Add a word: "{name} house".')
    return name


def is_a_name(name: str) -> bool:
    """Say whether a text has only what a site's name may have."""
    # Marks are part of letters: in Hindi or Thai they are the vowels.
    kinds = {unicodedata.category(c) for c in name if c not in " -"}
    is_plain = all(kind[0] in "LM" or kind == "Nd" for kind in kinds)
    return is_plain and any(map(str.isalnum, name)) and len(name) <= _LONGEST_NAME


def site_key(name: str) -> str:
    """Return the form in which names are compared, which ignores case and spacing."""
    return " ".join(unicodedata.normalize("NFD", name).casefold().split())
