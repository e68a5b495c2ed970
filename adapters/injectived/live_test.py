"""The real node against recordings and generated traces. `live-sample` runs these."""

import gzip
import json
import os
from pathlib import Path

import pytest

from adapters.injectived import install

pytestmark = pytest.mark.skipif(
    not os.environ.get("DEXSPEC_LIVE"), reason="needs the node: run adapters/injectived/live-sample"
)

SUITE = Path(__file__).resolve().parents[2] / "conformance"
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
    others = ("documents", "random")
    areas = [area for area in SUITE.iterdir() if area.is_dir() and area.name not in others]
    sample = [min(area.glob("*.jsonl*")) for area in areas if any(area.glob("*.jsonl*"))]
    sample += sorted(SUITE.glob("faults/governance-*-halts.*"))
    sample += sorted(SUITE.glob("faults/settlement-*-halts.*"))
    assert len(sample) > 15
    assert not_passed(conform(dexspec, *sample)) == []


@pytest.mark.parametrize("generator", ["guided", "unconstrained"])
def test_generated_traces_agree(dexspec, tmp_path, generator):
    for seed in range(1, 5):
        words = ["--seed", seed, "--blocks", 20, "--generator", generator]
        assert dexspec("gen", *words, "-o", tmp_path / f"{seed}.jsonl").returncode == 0
    traces = conform(dexspec, tmp_path)
    assert (len(traces), not_passed(traces)) == (4, [])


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
