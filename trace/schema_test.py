"""The published JSON Schema is current, takes the suite, and refuses what it should."""

import gzip
import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

ROOT = Path(__file__).resolve().parent.parent
PUBLISHED = ROOT / "docs" / "trace.schema.json"
VALIDATOR = Draft202012Validator(json.loads(PUBLISHED.read_text()))
DEPOSIT = "/injective.exchange.v2.MsgDeposit"


def outline(value):
    """The keys and kinds of a value, without its amounts and ids."""
    if isinstance(value, dict):
        return value.get("@type"), *((key, outline(item)) for key, item in value.items())
    if isinstance(value, list):
        return frozenset(map(outline, value))
    return value if isinstance(value, str) and value.isalpha() else type(value)


def thinned(line, seen):
    """Validation is slow, so this drops each part that has the outline of an earlier one."""

    def is_new(*part):
        count = len(seen)
        seen.add((*part[:-1], outline(part[-1])))
        return len(seen) > count

    expect = line["expect"]
    line["txs"] = [[item for item in tx if is_new(item)] for tx in line.get("txs", [])]
    if "genesis" in line:
        del line["txs"]
        line["genesis"] = {key: item for key, item in line["genesis"].items() if is_new(key, item)}
    for section in "begin_events", "txs", "end_events":
        if section in expect:
            expect[section] = [item for item in expect[section] if is_new(item)]
    if "state" in expect:
        rows = expect["state"].items()
        expect["state"] = {key: row for key, row in rows if is_new(key.split("/")[0], row)}
    return line


def test_the_published_schema_is_current(dexspec):
    Draft202012Validator.check_schema(VALIDATOR.schema)
    assert dexspec("schema").stdout == PUBLISHED.read_text(), "run `dexspec schema` again"


def test_the_suite_is_valid():
    seen = set()
    for path in sorted(ROOT.glob("conformance/*/*.jsonl*")):
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as lines:
            for line in lines:
                VALIDATOR.validate(thinned(json.loads(line), seen))
    assert len(seen) > 500


def test_the_examples_are_valid_as_written_and_as_filled(dexspec):
    paths = sorted(ROOT.glob("examples/*.json"))
    assert paths
    for path in paths:
        filled = map(json.loads, dexspec("fill", path).stdout.splitlines())
        for line in *json.loads(path.read_text()), *filled:
            VALIDATOR.validate(line)


@pytest.mark.parametrize(
    "line",
    [
        {"dexspec_trace": 2, "genesis": {}},
        {"dexspec_trace": 1},
        {"dexspec_trace": 1, "genesis": {"exchange": {"param": {}}}},
        {"time": "yesterday"},
        {"txs": [[{"@type": DEPOSIT + "t"}]]},
        {"txs": [[{"@type": DEPOSIT, "sendr": ""}]]},
        {"txs": [[{"@type": DEPOSIT, "amount": {"amount": "1.5"}}]]},
        {"expect": {"state": {"balance/x": None}}},
        {"expect": {"state": {"open_interest/x": "1,5"}}},
    ],
)
def test_a_mistake_is_invalid(line):
    assert not VALIDATOR.is_valid(line)
