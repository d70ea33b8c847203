"""One spelling for text that people write in many ways."""

import re
import unicodedata

_PUNCTUATION = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("′’‘´`ʹ", "'")
    | dict.fromkeys("″”“ʺ", '"')
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("、،", ",")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\u2066\u2069")
)
# Letters that Unicode does not build from a base and an accent.
_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ə": "a", "æ": "ae", "œ": "oe"}
    | {"þ": "th", "&": " and "}
    | dict.fromkeys("ʻʼʽʾʿ'")
)
_ACCENTS = re.compile("[\u0300-\u036f]")
_MISSING = {"", "-", "--", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "\\n"}
_SHORT_WORDS = {"st": "saint", "ste": "sainte", "sankt": "saint", "mt": "mount", "ft": "fort"}


def tidy(text: str) -> str:
    """Give a text plain signs, digits and single spaces, whatever keyboard or program made it."""
    if not text.isascii():
        # Before NFKC, which would turn º into o, and after it, for the full-width forms.
        text = unicodedata.normalize("NFKC", text.translate(_PUNCTUATION)).translate(_PUNCTUATION)
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    return " ".join(text.split())


def plain(text: str) -> str:
    """Tidy a text, and put it in lower case without accents."""
    text = tidy(text).casefold()
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", text)))


def name_key(name: str) -> str:
    """Return the key that a name is filed under. `St. Louis` and `saint-louis` share one."""
    letters = plain(name).translate(_LETTERS)
    if not letters.replace(" ", "").isalnum():
        letters = "".join(c if unicodedata.category(c)[0] in "LNM" else " " for c in letters)
    return "".join(_SHORT_WORDS.get(word, word) for word in letters.split())


def without_camel_case(text: str) -> str:
    """Part the words that a heading runs together: `LocalTime` gives `Local Time`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)


def is_missing(cell: str) -> bool:
    """Say whether a cell is one of the ways that programs write an empty one."""
    return cell.strip().lower() in _MISSING
