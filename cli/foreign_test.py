"""Messages, fields and results that a fork or a later release adds."""

import json
import shlex
import sys

import pytest

from cli.test_adapters import AUCTION, ROOT, SERVE
from cli.test_fork_adapter import STAMP

EXCHANGE = "/injective.exchange.v2."
TRADER = "inj1peyhmng3nw2f7uc6fahs4z9yj8fdcc26x2dqgk"
HEADER = {"dexspec_trace": 1, "genesis": "standard"}
DEPOSIT = {
    "@type": EXCHANGE + "MsgDeposit",
    "sender": TRADER,
    "subaccountId": "1",
    "amount": {"denom": "inj", "amount": 5},
}
PASSPORT = {"@type": STAMP, "sender": TRADER, "page": 7}
BLOCKS = [{"txs": [[DEPOSIT | {"memo": "hello"}], [PASSPORT]]}, {"txs": [[DEPOSIT]]}]


def fork(reward="1"):
    return shlex.join([sys.executable, str(ROOT / "cli/test_fork_adapter.py"), reward, SERVE])


def text_of(*lines):
    return "".join(json.dumps(line) + "\n" for line in lines)


def with_params(**params):
    return HEADER | {"genesis": {"base": "standard", "exchange": {"params": params}}}


def with_message(message):
    return [HEADER, {"txs": [[message]]}]


def expecting(**result):
    return [HEADER, {"expect": result}]


@pytest.fixture
def record(dexspec):
    def run(*lines, options=()):
        done = dexspec("fill", "-", "--against", fork(), *options, input=text_of(*lines))
        assert done.returncode == 0, done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run


@pytest.fixture
def conform(dexspec, tmp_path):
    def run(against, lines):
        (tmp_path / "t.jsonl").write_text(text_of(*lines))
        done = dexspec("conform", "--json", "--against", against, tmp_path / "t.jsonl")
        return done.returncode, json.loads(done.stdout)["traces"][0]

    return run


def test_a_recording_has_the_full_form_with_what_the_fork_adds(record):
    header, block, _ = record(with_params(passport_pages="48"), *BLOCKS)
    params = header["genesis"]["exchange"]["params"]
    assert (params["passport_pages"], len(params["exchange_admins"])) == ("48", 1)
    assert header["expect"]["state"]["params"]["passport_pages"] == "48"
    (deposit,), (passport,) = block["txs"]
    assert (deposit["memo"], deposit["subaccount_id"], passport) == ("hello", "1", PASSPORT)
    assert block["expect"]["txs"][1]["responses"] == [{"@type": STAMP + "Response", "page": 7}]
    assert block["expect"]["state"][f"passports/{TRADER}"] == {"memos": ["hello"]}


@pytest.mark.parametrize("header", [HEADER, with_params(passport_pages="48")])
def test_the_right_fork_conforms_and_a_wrong_one_does_not(record, conform, header):
    recording = record(header, *BLOCKS)
    status, trace = conform(fork(), recording)
    assert (status, trace["status"], trace["compared"]) == (0, "passed", 3)
    status, trace = conform(fork(reward="2"), recording)
    assert (status, trace["kind"]) == (1, "EventStamp.reward")
    assert trace["mismatch"]["messages"] == [PASSPORT]
    recording[1]["expect"]["state"][f"passports/{TRADER}"]["memos"] = []
    assert conform(fork(), recording)[1]["kind"] == "state.passports.memos"


def test_without_a_recording_the_model_cannot_say_what_follows(record, conform):
    recording = record(HEADER, *BLOCKS)
    del recording[2]["expect"]
    status, trace = conform(fork(), recording)
    assert (status, trace["status"], trace["compared"]) == (1, "skipped", 2)
    assert '"memo"' in trace["reason"]


def test_what_a_fork_adds_is_translated_too(record):
    _, block, _ = record(HEADER, *BLOCKS, options=("--chain", "prefix=byb,denom=byb"))
    assert [tx[0]["sender"][:4] for tx in block["txs"]] == ["byb1", "byb1"]
    assert [result["code"] for result in block["expect"]["txs"]] == [0, 0]


def came_with(name, release):
    return f"{name} came with {release}, and these rules are those of injective-1.17; try --rules"


LAUNCH = {"@type": EXCHANGE + "MsgInstantPerpetualMarketLaunch"}
SKIPS = {
    f"block 2, transaction 0: the message {STAMP} is out of scope": with_message(PASSPORT),
    "MsgDepositFor is out of scope": with_message({"@type": EXCHANGE + "MsgDepositFor"}),
    'transaction 0: the field "memo" is unknown': with_message(DEPOSIT | {"memo": ""}),
    'the field "senders" is unknown': with_message(DEPOSIT | {"senders": []}),
    'header: the field "passport_pages" is unknown': [with_params(passport_pages=1)],
    "the event /byb.x.EventStamp": expecting(end_events=[{"@type": "/byb.x.EventStamp"}]),
    "the response /byb.x.Receipt": expecting(txs=[{"responses": [{"@type": "/byb.x.Receipt"}]}]),
    'state key "passports" is unknown': expecting(state={"passports/1": 1}),
    came_with("MsgActivatePostOnlyMode", "injective-1.18"): with_message(
        {"@type": EXCHANGE + "MsgActivatePostOnlyMode"}
    ),
    came_with("cross_margin_eligible", "injective-1.20"): with_message(
        LAUNCH | {"cross_margin_eligible": True}
    ),
    came_with("PythPro", "injective-1.20"): with_message(LAUNCH | {"oracle_type": "PythPro"}),
    came_with("white_knight_liquidators", "injective-1.20"): [
        with_params(white_knight_liquidators=[TRADER])
    ],
    came_with("cross_margin_params", "injective-1.20"): expecting(
        state={"params": {"cross_margin_params": {}}}
    ),
}


@pytest.mark.parametrize("words", SKIPS)
def test_the_model_skips_by_name(dexspec, words):
    done = dexspec("run", "-", input=text_of(*SKIPS[words]))
    assert (done.returncode, "0 passed, 0 failed, 1 skipped" in done.stdout) == (1, True)
    assert words in done.stdout


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_later_recording_says_which_rules_fit(dexspec, command):
    recording = dexspec("fill", AUCTION, "--rules", "injective-1.20").stdout
    done = dexspec(command, "-", "--rules", "injective-1.17", input=recording)
    assert (done.returncode, "1 skipped" in done.stdout) == (1, True)
    assert "header: its results are those of injective-1.20: the field " in done.stdout
    assert "did you mean" not in done.stdout


@pytest.mark.parametrize(
    ("lines", "meant"),
    [
        (with_message({"@type": EXCHANGE + "MsgDepsoit"}), EXCHANGE + "MsgDeposit"),
        ([HEADER, {"txs": [[PASSPORT], [{"@type": DEPOSIT["@type"], "sendr": ""}]]}], "sender"),
        ([with_params(passport_pages=1, funding_multipel=1)], "funding_multiple"),
        (expecting(state={"passports/1": 1, "balance/x": None}), "balances"),
        (
            expecting(end_events=[{"@type": EXCHANGE + "EventOrderFial"}]),
            EXCHANGE + "EventOrderFail",
        ),
    ],
)
def test_a_misspelling_is_not_passed_on(dexspec, lines, meant):
    done = dexspec("conform", "-", "--against", SERVE, input=text_of(*lines))
    assert (done.returncode, f'did you mean "{meant}"?' in done.stderr) == (2, True)
