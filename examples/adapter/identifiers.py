"""Addresses, subaccounts and ids (spec/identifiers.md). Bytes are kept as 0x and hex digits."""

import hashlib
import re
from functools import cache

from protocol import require

BECH32_DIGITS = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"
BECH32_GENERATOR = (0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3)
BECH32_PREFIX = [3, 3, 3, 0, 9, 14, 10]  # "inj", as the checksum reads it


@cache
def as_address(raw: bytes) -> str:
    bits = "".join(f"{byte:08b}" for byte in raw)
    digits = [int(bits[at : at + 5].ljust(5, "0"), 2) for at in range(0, len(bits), 5)]
    checksum = 1
    for digit in BECH32_PREFIX + digits + [0] * 6:
        top, checksum = checksum >> 25, (checksum & 0x1FFFFFF) << 5 ^ digit
        for bit, term in enumerate(BECH32_GENERATOR):
            checksum ^= term * (top >> bit & 1)
    digits += [(checksum ^ 1) >> shift & 31 for shift in range(25, -1, -5)]
    return "inj1" + "".join(BECH32_DIGITS[digit] for digit in digits)


@cache
def account_of(address: str) -> str:
    """The 20 bytes that stand for an address."""
    text = address.lower() if address.isupper() else address
    require(re.fullmatch(f"inj1[{BECH32_DIGITS}]{{8,414}}", text), 7, "sdk")
    bits = "".join(f"{BECH32_DIGITS.index(digit):05b}" for digit in text[4:-6])
    raw = bytes(int(bits[at : at + 8], 2) for at in range(0, len(bits) - 7, 8))
    require(as_address(raw) == text, 7, "sdk")
    return "0x" + raw[-20:].rjust(20, b"\0").hex()


def module_address(name: str) -> str:
    return as_address(hashlib.sha256(name.encode()).digest()[:20])


def full_id(text: str) -> str:
    """A subaccount, a market id or an order hash in lower case; empty if it is malformed."""
    digits = text.removeprefix("0x")
    return "0x" + digits.lower() if re.fullmatch("[0-9a-fA-F]{64}", digits) else ""


def own_subaccount(sender: str, text: str) -> str:
    account = account_of(sender)
    if len(text) <= 3 and re.fullmatch(r"|\+?[0-9]+|-0+", text):
        return f"{account}{int(text or 0):024x}"
    require(full_id(text).startswith(account), 10)
    return full_id(text)


def default_subaccount(account: str) -> str:
    return account + "0" * 24


def is_default(subaccount: str) -> bool:
    return subaccount.endswith("0" * 24)


def owner_of(subaccount: str) -> str:
    return as_address(bytes.fromhex(subaccount[2:42]))
