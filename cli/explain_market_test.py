"""`explain`, `market` and the HTML pages, checked against recordings of the real node."""

import csv
import gzip
import io
import json
from collections import Counter
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).resolve().parents[1]
AUCTION = ROOT / "examples/spot-auction.jsonl"
MIXED = ROOT / "conformance/random/mixed-1.jsonl.gz"
HOSTILE = '=<script>alert("x")</script>,\x1b[2J\n&'


def lines_of(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        return [json.loads(line) for line in file]


def json_of(dexspec, *arguments):
    done = dexspec(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = Counter(), set(), ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1
        self.attributes |= dict(attributes).keys()

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def mixed(dexspec):
    return json_of(dexspec, "market", MIXED, "--interval", "1m", "--levels", "9999")


@pytest.fixture
def hostile(tmp_path):
    """The ticker is hostile in the input, and so differs from the recorded one."""
    lines = lines_of(AUCTION)
    lines[0]["genesis"]["exchange"]["spot_markets"][0]["ticker"] = HOSTILE
    path = tmp_path / "<b>.jsonl"
    path.write_text("\n".join(map(json.dumps, lines)))
    return path


@pytest.mark.parametrize("prefix", ["balances", "positions/", "bank/inj14"])
def test_the_changes_form_a_chain_through_each_recorded_value(dexspec, prefix):
    changes = json_of(dexspec, "explain", MIXED, prefix)["changes"]
    explained, recorded = {}, {}
    for height, line in enumerate(lines_of(MIXED), 1):
        recorded |= {k: v for k, v in line["expect"]["state"].items() if k.startswith(prefix)}
        for change in (change for change in changes if change["height"] == height):
            assert change["before"] == explained.get(change["key"]) != change["after"]
            assert change["rule"] or height == 1
            if change["phase"] == "transaction":
                assert line["expect"]["txs"][change["transaction"]]["code"] == 0
            explained[change["key"]] = change["after"]
        assert {k: v for k, v in explained.items() if v} == {k: v for k, v in recorded.items() if v}
    assert explained


def test_a_change_has_its_exact_amount(dexspec):
    trace = ROOT / "conformance/deposits/refusals.jsonl.gz"
    changes = json_of(dexspec, "explain", trace, "balances")["changes"]
    assert [(c["height"], c["transaction"], c["amounts"]["total_balance"]) for c in changes] == [
        (2, 0, "100.000000000000000000"),
        (5, 2, "-60.000000000000000000"),
    ]
    assert "total_balance: 100 -> 40  (-60)" in dexspec("explain", trace, "balances").stdout


def test_fills_are_the_recorded_ones(mixed):
    recorded = Counter()
    for line in lines_of(MIXED)[1:]:
        expect = line["expect"]
        in_transactions = [event for tx in expect["txs"] for event in tx.get("events", [])]
        for event in expect["begin_events"] + in_transactions + expect["end_events"]:
            for log in event.get("trades", []):
                recorded[line["height"], event["market_id"], log["fee"]] += 1
    assert Counter((t["height"], t["market_id"], t["fee"]) for t in mixed["trades"]) == recorded
    assert recorded


def test_volume_counts_each_trade_once_and_candles_add_up(mixed):
    for market in mixed["stats"]:
        fills = [t for t in mixed["trades"] if t["market_id"] == market["market_id"]]
        candles = [c for c in mixed["candles"] if c["market_id"] == market["market_id"]]
        traded = [t for t in fills if t["role"] in ("maker", "taker", "liquidation")]
        volume = Fraction(market["volume"])
        assert 2 * volume == sum(Fraction(t["quantity"]) for t in traded)
        assert volume == sum(Fraction(candle["volume"]) for candle in candles)
        for candle in candles:
            low, high = Fraction(candle["low"]), Fraction(candle["high"])
            assert all(low <= Fraction(candle[end]) <= high for end in ("open", "close"))
            assert candle["time"].endswith(":00Z")
    assert mixed["candles"]


def test_depth_is_the_recorded_book(mixed):
    state, book = {}, Counter()
    for line in lines_of(MIXED):
        state |= line["expect"]["state"]
    for key, order in state.items():
        if order and "_orderbook/" in key:
            book[*key.split("/")[1:3], order["order_info"]["price"]] += Fraction(order["fillable"])
    levels = {(d["market_id"], d["side"], d["price"]): d["quantity"] for d in mixed["depth"]}
    assert {level: Fraction(quantity) for level, quantity in levels.items()} == book
    assert book


def test_filters_pick_an_account_a_market_and_a_height(dexspec, mixed):
    first = mixed["trades"][0]
    owner = first["subaccount_id"][:42]
    words = ["--account", owner, "--market", first["ticker"].lower(), "--height", 30]
    assert json_of(dexspec, "market", MIXED, *words)["trades"] == [
        trade
        for trade in mixed["trades"]
        if trade["subaccount_id"].startswith(owner)
        and trade["ticker"] == first["ticker"]
        and trade["height"] <= 30
    ]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["market", AUCTION, "--market", "NO/SUCH"], "it has"),
        (["market", AUCTION, "--interval", "0m"], "--interval takes"),
        (["market", AUCTION, "--account", "bob"], "--account takes"),
        (["market", AUCTION, "--html", AUCTION], "would overwrite"),
        (["explain", AUCTION, "balanses"], "no key"),
    ],
)
def test_bad_usage_is_explained(dexspec, arguments, complaint):
    done = dexspec(*arguments)
    assert (done.returncode, complaint in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize("words", [["run", "-"], ["market", "-"], ["explain", "-", "balances"]])
def test_a_refused_genesis_is_named_with_its_file_and_line(dexspec, words):
    provider = {"provider_info": {"provider": "book", "relayers": ["no address"]}}
    header = {"dexspec_trace": 1, "genesis": {"oracle": {"provider_states": [provider]}}}
    done = dexspec(*words, input=json.dumps(header))
    assert done.returncode == 2
    assert "<stdin>:1: genesis: the node would not start" in done.stderr


def test_a_ticker_stays_text_in_the_terminal_csv_json_and_xml(dexspec, hostile, tmp_path):
    assert "\x1b" not in dexspec("market", hostile).stdout
    assert "\x1b" not in dexspec("explain", hostile, "spot_markets").stdout
    assert HOSTILE in [market["ticker"] for market in json_of(dexspec, "market", hostile)["stats"]]
    rows = list(csv.DictReader(io.StringIO(dexspec("market", hostile, "--csv").stdout)))
    assert rows[0]["ticker"].startswith('\'=<script>alert("x")</script>,')
    assert rows[0]["side"] in ("buy", "sell")
    done = dexspec("conform", "--against", "ref", hostile, "--junit", tmp_path / "j.xml")
    assert (done.returncode, "\x1b" in done.stdout) == (1, False)
    assert "<script>" in ElementTree.parse(tmp_path / "j.xml").find(".//failure").text


@pytest.mark.parametrize("command", [["market"], ["run"], ["conform", "--against", "ref"]])
def test_a_page_is_self_contained_and_its_text_is_text(dexspec, hostile, tmp_path, command):
    dexspec(*command, hostile, "--html", tmp_path / "page.html")
    page = Page(tmp_path / "page.html")
    assert ("<script>" in page.text, "<b>.jsonl" in page.text) == (True, True)
    assert not page.tags["script"]
    assert not page.attributes & {"src", "href"}


def test_a_failure_stands_beside_its_rule_and_the_charts(dexspec, tmp_path):
    changed = tmp_path / "changed.jsonl"
    changed.write_text(AUCTION.read_text().replace("0.040600000000000000", "0.040600000000000001"))
    assert dexspec("run", changed, "--html", tmp_path / "page.html").returncode == 1
    page = Page(tmp_path / "page.html")
    assert "0 passed, 1 failed" in page.text
    assert 'class="rule"' in (tmp_path / "page.html").read_text()
    assert page.tags["svg"] >= 1
