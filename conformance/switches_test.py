"""Each switch does what it says, on both implementations.

The traces in documents/ were filled by the model, so replaying them only shows that nothing has
changed. The results here are worked out from the specification. A release's switch is held to the
node's recordings instead.
"""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from conformance.outcome import Outcome, numbers

TRACES = Path(__file__).parent / "documents"
codes = Outcome.codes
proposals = Outcome.proposals


def keys_in(table):
    return lambda outcome: len(outcome.table(table))


def shown(event, field):
    return lambda outcome: numbers(outcome.events(event), field)


def launched_with(*fields):
    def terms(outcome):
        (event,) = outcome.events("EventSpotMarketUpdate")
        return [Decimal(event["market"][field]) for field in fields]

    return terms


def insurance_balance(outcome):
    return numbers(outcome.table("insurance_funds").values(), "balance")


def rewards_paid(outcome):
    return [
        int(coin["amount"])
        for event in outcome.events("EventTradingRewardDistribution")
        for account in event["account_rewards"]
        for coin in account["rewards"]
    ]


def bucket_volumes(outcome):
    (bucket,) = outcome.table("fee_discount_bucket_volume_accounts").values()
    return numbers(bucket, "volume")


def decimals(*texts):
    return [Decimal(text) for text in texts]


# A switch, a question about its trace, and the answers with the switch off and on.
CASES = [
    ("suspended_status", codes, [0, 0, 0, 0, 12, 2, 0], [0, 0, 0, 2, 0, 2, 0]),
    ("status_graph", proposals, ["passed"] * 4, ["failed", "passed", "passed", "failed"]),
    ("enabled_flags_gate", codes, [0, 0, 0, 0, 0], [47, 48, 0, 0, 48]),
    ("derivative_cancel_needs_active", codes, [0, 0, 0, 0], [0, 0, 0, 27]),
    ("ordinary_default_subaccount", codes, [10, 0, 0], [0, 0, 6]),
    ("zero_grant_deactivates", codes, [0, 0, 102], [0, 0, 0]),
    ("zero_grant_deactivates", keys_in("active_grants"), 1, 0),
    ("native_relayer_share", launched_with("relayer_fee_share_rate"), decimals("0.4"), [1]),
    ("any_proposal_blocks_launch", codes, [0, 0], [0, 40]),
    ("open_derivative_launch", codes, [0, 4, 4], [0, 100, 0]),
    (
        "default_fees_at_launch",
        launched_with("maker_fee_rate", "taker_fee_rate"),
        decimals("0.002", "0.003"),
        decimals("-0.0001", "0.001"),
    ),
    ("limit_or_market_order", codes, [0, 0, 0, 0, 0], [0, 0, 38, 0, 38]),
    ("refuse_stale_reduce_only", codes, [0, 0, 0, 0, 0], [0, 0, 8, 0, 8]),
    ("market_sell_without_limit", codes, [0, 25], [0, 0]),
    ("market_sell_without_limit", keys_in("spot_orderbook"), 1, 0),
    ("batches_are_loops", codes, [0, 0], [16, 19]),
    ("half_of_surplus", insurance_balance, [100_950_000], [100_500_000]),
    ("whole_liquidation", codes, [0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 24]),
    ("narrow_liquidation_cancels", keys_in("derivative_orderbook"), 0, 1),
    (
        "narrow_liquidation_cancels",
        shown("EventLostFundsFromLiquidation", "lost_funds_from_order_cancels"),
        [0, 0],
        [0, 2_000_000],
    ),
    (
        "settle_at_current_mark",
        shown("EventDerivativeMarketPaused", "settle_price"),
        decimals("10.5"),
        [10],
    ),
    ("delete_disabled_expiry", keys_in("expiry_futures_market_info_state"), 1, 0),
    ("rewards_at_campaign_end", rewards_paid, [], [500_000, 500_000]),
    ("one_campaign_at_a_time", proposals, ["passed", "passed"], ["passed", "failed"]),
    ("added_pools_in_future", proposals, ["passed", "passed"], ["passed", "failed"]),
    ("buckets_hold_fees", bucket_volumes, [100, 100], decimals("0.1", "0.1")),
]


@pytest.mark.parametrize("implementation", ["ref", "engine"])
@pytest.mark.parametrize(("switch", "ask", "off", "on"), CASES, ids=[case[0] for case in CASES])
def test_a_switch_changes_the_result_of_its_trace(implementation, switch, ask, off, on):
    def answer(rules):
        trace = TRACES / f"{switch.replace('_', '-')}.jsonl"
        return ask(Outcome(trace, "--impl", implementation, "--rules", rules))

    assert off != on
    assert answer("injective-1.17") == off
    assert answer(f"injective-1.17,+{switch}") == on


def switches_between(dexspec, first, second):
    difference = json.loads(dexspec("rules", "--json", "--diff", first, second).stdout)
    return {switch["name"] for switch in difference["switches"]}


def test_every_switch_has_a_case_or_a_release(dexspec):
    switches = json.loads(dexspec("rules", "--json").stdout)["switches"]
    of_releases = switches_between(dexspec, "injective-1.17", "injective-1.20")
    assert {switch["name"] for switch in switches} - of_releases == {case[0] for case in CASES}


def test_a_recording_of_the_node_needs_each_switch_of_a_release(dexspec):
    def passes(rules):
        options = ("--no-invariants", "--impl", "engine", "--rules", rules)
        return dexspec("run", *options, "conformance/injective-1.20").returncode == 0

    assert passes("injective-1.20")
    switches = switches_between(dexspec, "injective-1.17", "injective-1.20")
    # Only a fault whose recordings are withheld can take the open interest below zero.
    assert {name for name in switches if passes(f"injective-1.20,-{name}")} == {
        "open_interest_floor"
    }
