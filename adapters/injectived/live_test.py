"""The real node against recordings and generated traces. `live-sample` runs these."""

import base64
import gzip
import json
import os
from contextlib import closing
from pathlib import Path

import pytest

from adapters.injectived import install, releases
from adapters.injectived.accounts import Profile, account
from adapters.injectived.binary import Binary
from adapters.injectived.chain import Chain

pytestmark = pytest.mark.skipif(
    not os.environ.get("DEXSPEC_LIVE"), reason="needs the node: run adapters/injectived/live-sample"
)

SUITE = Path(__file__).resolve().parents[2] / "conformance"
AREAS = ("accounts", "deposits", "governance", "liquidation", "spot")
TRANSFERS = SUITE / "deposits/transfers.jsonl.gz"


def conform(dexspec, *traces, against="injectived", **options):
    done = dexspec("conform", "--against", against, "--jobs", "2", "--json", *traces, **options)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)["traces"]


def not_passed(traces):
    return [trace for trace in traces if trace["status"] != "passed"]


def write_altered(path, alter):
    with gzip.open(TRANSFERS) as file:
        lines = [json.loads(line) for line in file]
    alter(lines)
    path.write_text("\n".join(map(json.dumps, lines)))
    return path


def test_a_recording_of_each_area_and_both_kinds_of_halt_still_hold(dexspec):
    others = ("documents", "random", "fork", "injective-1.18", "injective-1.20")
    areas = [area for area in SUITE.iterdir() if area.is_dir() and area.name not in others]
    sample = [min(area.glob("*.jsonl*")) for area in areas if any(area.glob("*.jsonl*"))]
    sample += sorted(SUITE.glob("faults/governance-*-halts.*"))
    sample += sorted(SUITE.glob("faults/settlement-*-halts.*"))
    assert len(sample) > 15
    assert not_passed(conform(dexspec, *sample)) == []


def test_release_1_20_agrees_under_its_own_rules(dexspec):
    sample = [min((SUITE / area).glob("*.jsonl*")) for area in AREAS]
    traces = conform(dexspec, "--rules", "injective-1.20", *sample, against="injectived@1.20.1")
    assert (len(traces), not_passed(traces)) == (len(AREAS), [])


@pytest.mark.parametrize("generator", ["guided", "unconstrained"])
@pytest.mark.parametrize(("release", "seeds"), [("1.17", 4), ("1.20", 2)])
def test_generated_traces_agree(dexspec, tmp_path, generator, release, seeds):
    for seed in range(1, seeds + 1):
        words = ["--seed", seed, "--blocks", 20, "--generator", generator]
        words += ["--rules", f"injective-{release}"]
        assert dexspec("gen", *words, "-o", tmp_path / f"{seed}.jsonl").returncode == 0
    traces = conform(dexspec, tmp_path, against=f"injectived@{release}")
    assert (len(traces), not_passed(traces)) == (seeds, [])


def test_older_rules_hide_added_fields_and_name_them_once(dexspec, tmp_path):
    accepted = tmp_path / "accepted.txt"
    accepted.write_text("state.params.inj_auction_max_cap\n")
    traces = sorted(SUITE.glob("deposits/*.jsonl*"))
    done = dexspec(
        "conform", "--against", "injectived@1.20", "--jobs", 2, "--accept", accepted, *traces
    )
    assert done.returncode == 0, done.stdout
    assert done.stderr.count("`--rules injective-1.20` fits") == 1
    assert done.stderr.count("Params.cross_margin_params") == 1


@pytest.mark.parametrize("version", ["1.17", "1.20"])
def test_the_last_field_numbers_are_the_nodes(version):
    binary = Binary(install.node_binary(version), "another-1")
    header = {"genesis": {"time": "2024-01-01T00:00:00Z"}, "next_time": "2024-01-01T00:00:01Z"}
    with closing(Chain(binary, pytest.fail)) as chain:
        chain.start(header | {"rules": f"injective-{version}"})
    types, listed = binary.codec(None).types, releases.last_numbers(binary.release)
    del listed["injective.oracle.v1beta1.OracleType"]
    fields = {name: types.message(name).DESCRIPTOR.fields_by_number for name in listed}
    assert {name: max(numbers, default=0) for name, numbers in fields.items()} == listed


def test_many_senders_and_a_large_transaction_agree(dexspec, tmp_path):
    senders = [Profile().address(account(number).raw) for number in range(8)]
    genesis = {"base": "funded", "bank": {sender: {"usdt": "10"} for sender in senders}}
    deposit = {"@type": "/injective.exchange.v2.MsgDeposit", "subaccount_id": "1"}
    deposit["amount"] = {"denom": "usdt", "amount": "1"}
    many = [deposit | {"sender": sender} for sender in senders]
    lines = [{"dexspec_trace": 1, "genesis": genesis}, {"txs": [many, many[:1] * 12_000]}]
    (tmp_path / "t.jsonl").write_text("\n".join(map(json.dumps, lines)))
    (trace,) = conform(dexspec, tmp_path / "t.jsonl")
    assert trace["status"] == "passed"


def test_a_wrong_expectation_is_caught_on_the_users_own_binary(dexspec, tmp_path):
    def alter(lines):
        lines[1]["expect"]["txs"][0]["events"][0]["amount"]["amount"] = "99"

    own = f"injectived@{install.node_binary(install.SPECIFIED_RELEASE)}"
    (trace,) = conform(dexspec, write_altered(tmp_path / "t.jsonl", alter), against=own)
    assert (trace["kind"], trace["mismatch"]["actual"]) == (
        "EventSubaccountDeposit.amount.amount",
        "100",
    )


def test_an_account_without_a_key_is_a_skip(dexspec, tmp_path):
    def alter(lines):
        lines[1]["txs"][0][0]["sender"] = "inj1zyg3zyg3zyg3zyg3zyg3zyg3zyg3zyg3t5qxqh"

    (trace,) = conform(dexspec, write_altered(tmp_path / "t.jsonl", alter))
    assert (trace["status"], "cannot sign" in trace["reason"]) == ("skipped", True)


def test_fill_records_the_node_and_leaves_no_folder(dexspec, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("t")
    done = dexspec(
        "fill", TRANSFERS, "--against", "injectived", env=os.environ | {"TMPDIR": str(scratch)}
    )
    with gzip.open(TRANSFERS) as file:
        recorded = [json.loads(line)["expect"] for line in file]
    assert [json.loads(line)["expect"] for line in done.stdout.splitlines()] == recorded
    assert list(scratch.iterdir()) == []


def test_a_transaction_in_base64_or_hex_is_imported(dexspec):
    def field(number, content):
        return bytes([number << 3 | 2, *varint(len(content))]) + content

    def varint(value):
        return [value] if value < 128 else [value % 128 + 128, value // 128]

    kind = "/injective.exchange.v2.MsgIncreasePositionMargin"
    value = field(1, b"someone") + field(5, b"9500000000000000000")
    raw = field(1, field(1, field(1, kind.encode()) + field(2, value)))
    for text in (base64.b64encode(raw).decode(), raw.hex()):
        done = dexspec("import", "-", input=text)
        [[message]] = json.loads(done.stdout.splitlines()[1])["txs"]
        assert (message["@type"], message["amount"]) == (kind, "9.500000000000000000")
