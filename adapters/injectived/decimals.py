"""A decimal's text, and the integer of 18 more digits that stands for it in protobuf.

An unset decimal is None in JSON, and has no digits in protobuf.
"""

import re

PLACES = 18


def to_wire(text: str | None) -> str:
    if text is None:
        return ""
    parts = re.fullmatch(r"(-?\d+)(?:\.(\d{1,18}))?", text)
    if not parts:
        raise ValueError(f"not a decimal with at most {PLACES} places: {text!r}")
    return str(int(parts[1] + (parts[2] or "").ljust(PLACES, "0")))


def from_wire(text: str) -> str | None:
    if not text:
        return None
    digits = text.removeprefix("-").rjust(PLACES + 1, "0")
    return f"{'-' if text.startswith('-') else ''}{digits[:-PLACES]}.{digits[-PLACES:]}"
