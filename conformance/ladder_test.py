"""docs/ladder.md lists the ladders' steps, and the steps need no more than it promises."""

import gzip
import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGE = (ROOT / "docs/ladder.md").read_text(encoding="utf-8")
SPOT_MESSAGES = {
    f"/injective.exchange.v2.Msg{name}"
    for name in ("Deposit", "Withdraw", "CreateSpotLimitOrder", "CancelSpotOrder")
}


def steps(ladder):
    files = sorted((ROOT / f"conformance/ladder-{ladder}").iterdir())
    return {file.name.removesuffix(".jsonl.gz"): file for file in files}


def read(file):
    with gzip.open(file, "rt", encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def table_complaints(page, ladder):
    section = page.split(f"## The {ladder} ladder\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `(.+?)` \| .+ \| (.+) \|$", section, re.MULTILINE)
    chapters = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("spec/*.md"))
    cited = [rule for _, rules in rows for rule in rules.split(", ")]
    complaints = [f"{rule} is no rule" for rule in cited if f"\n### {rule} " not in chapters]
    if [step for step, _ in rows] != list(steps(ladder)):
        complaints.append("the table and the folder differ")
    return complaints


def beyond_spot(trace):
    header, *blocks = trace
    genesis = header["genesis"]
    messages = {message["@type"] for block in blocks for tx in block["txs"] for message in tx}
    return (
        (set(genesis) - {"time", "bank", "denom_decimals", "exchange"})
        | (set(genesis["exchange"]) - {"spot_markets"})
        | (messages - SPOT_MESSAGES if messages else {"no message"})
    )


@pytest.mark.parametrize("ladder", ["spot", "perpetual"])
def test_the_page_lists_every_step_with_rules_that_exist(ladder):
    assert table_complaints(PAGE, ladder) == []


@pytest.mark.parametrize("ladder", ["spot", "perpetual"])
def test_steps_are_numbered_from_one_and_say_what_they_show(ladder):
    assert steps(ladder)
    for number, (name, file) in enumerate(steps(ladder).items(), start=1):
        assert name.startswith(f"{number:02}-")
        assert read(file)[0]["about"], name


def test_the_spot_ladder_needs_only_spot_markets_and_four_messages():
    for name, file in steps("spot").items():
        assert beyond_spot(read(file)) == set(), name


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("| `01-a-sell-rests`", "| `01-planted`", "the table and the folder differ"),
        ("`spot.refund`", "`spot.planted`", "`spot.planted` is no rule"),
    ],
)
def test_a_planted_error_in_the_page_is_reported(old, new, complaint):
    assert complaint in table_complaints(PAGE.replace(old, new), "spot")


def test_a_step_that_needs_more_or_does_nothing_is_reported():
    assert beyond_spot(read(steps("perpetual")["04-opening-positions"])) >= {
        "oracle",
        "derivative_markets",
        "/injective.exchange.v2.MsgCreateDerivativeLimitOrder",
    }
    assert beyond_spot(read(steps("spot")["01-a-sell-rests"])[:1]) == {"no message"}
