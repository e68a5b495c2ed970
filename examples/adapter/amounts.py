"""Decimals with 18 places (spec/numbers.md). Sums are exact, and each product rounds once."""

import decimal
from decimal import Decimal

decimal.getcontext().prec = 200  # so many digits that only `times` ever rounds

ZERO = Decimal(0)
LAST_PLACE = Decimal("1e-18")


def times(a: Decimal, b: Decimal) -> Decimal:
    return (a * b).quantize(LAST_PLACE, decimal.ROUND_HALF_EVEN)


def halfway(a: Decimal, b: Decimal) -> Decimal:
    return times(a + b, Decimal("0.5"))


def positive_part(a: Decimal) -> Decimal:
    return max(a, ZERO)


def as_text(a: Decimal) -> str:
    return f"{a:z.18f}"
