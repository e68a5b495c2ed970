"""The examples and the funding formula of source document 003, with their own numbers.

The traces in worked-examples/ are recordings of the real node, and describe each setting.
"""

from decimal import Decimal
from pathlib import Path

import pytest

from conformance.outcome import Outcome, numbers

TRACES = Path(__file__).parent / "worked-examples"


@pytest.fixture(params=["ref", "engine"])
def outcome_of(request):
    return lambda name: Outcome(TRACES / f"{name}.jsonl", "--impl", request.param)


def test_ten_equal_winners_each_give_up_10_of_100_missing_usdt(outcome_of):
    outcome = outcome_of("socialized-loss")
    margin, profit = 10, 10 * (12 - 10)

    assert numbers(outcome.events("EventDerivativeMarketPaused"), "total_missing_funds") == [100]
    closed_longs = outcome.events("EventBatchDerivativeExecution")[-1]["trades"]
    assert numbers(closed_longs, "payout") == [margin + profit - 10] * 10

    def usdt_of_winners(height):
        deposits = outcome.table("balances", height)
        own = [value for key, value in deposits.items() if key.startswith("0xfcdf836e")]
        return sorted(numbers(own, "total_balance"))

    paid = [after - before for before, after in zip(*map(usdt_of_winners, (3, 4)), strict=True)]
    assert paid == [(margin + profit - 10) * 10**6] * 10


def test_at_time_621_five_buckets_of_100_seconds_move_on_by_one(outcome_of):
    outcome = outcome_of("discount-buckets")

    def bucket_starts(height):
        return sorted(map(int, outcome.table("fee_discount_bucket_volume_accounts", height)))

    assert bucket_starts(8) == [120, 220, 320, 420, 520]  # At the time 520.
    assert bucket_starts(9) == [220, 320, 420, 520, 620]  # At the time 621.


def test_funding_is_the_average_premium_plus_interest_up_to_the_cap(outcome_of):
    events = outcome_of("funding").events("EventPerpetualMarketFundingUpdate")
    gathered = [event["funding"] for event in events if not event["is_hourly_funding"]]
    hourly = [event for event in events if event["is_hourly_funding"]]
    mark, interest, cap = 10, Decimal("0.00000416666"), Decimal("0.000625")

    def weighted(price, seconds):
        return (Decimal(price) - mark) / mark * seconds

    def premium(cumulative, seconds):
        return (cumulative / (seconds * 24)).quantize(Decimal("1e-18"))

    first_hour = weighted("10.1", 900) + weighted("9.95", 900)
    second_hour = weighted("10.4", 1800)
    assert numbers(gathered, "cumulative_price") == [9, first_hour, second_hour]

    first_payment = (premium(first_hour, 1800) + interest) * mark
    assert first_payment == Decimal("0.00108333326666667")
    assert premium(second_hour, 1800) + interest > cap
    assert numbers(hourly, "funding_rate") == [first_payment, cap * mark]
    assert Decimal(hourly[-1]["funding"]["cumulative_funding"]) == first_payment + cap * mark
