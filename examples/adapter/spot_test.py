"""The spot adapter passes the suite and a campaign, and a campaign finds errors planted in it."""

import gzip
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
MESSAGES = "MsgDeposit,MsgWithdraw,MsgCreateSpotLimitOrder,MsgCancelSpotOrder"
COMPARE = "codes,responses,events,state.balances,state.bank,state.spot_orderbook"

# The file, a part of one line in it, and what takes its place.
FAULTS = {
    "tie-break": ("orders.py", "sign * int(self.hash, 16)", "int(self.hash, 16)"),
    "rounding": ("amounts.py", "ROUND_HALF_EVEN", "ROUND_HALF_UP"),
    "refund": ("auction.py", "saved + times(maker_rate, saved) +", "saved +"),
}


def options(folder):
    against = shlex.join([sys.executable, "-B", str(folder / "spot.py")])
    return ["--against", against, "--messages", MESSAGES, "--compare", COMPARE, "--json"]


def message_count(path):
    data = path.read_bytes()
    lines = (gzip.decompress(data) if path.suffix == ".gz" else data).splitlines()
    return sum(len(tx) for line in lines for tx in json.loads(line).get("txs", []))


def test_it_passes_every_trace_of_its_messages(dexspec):
    result = dexspec("conform", *options(HERE))
    assert result.returncode == 0, result.stdout + result.stderr
    report = json.loads(result.stdout)
    assert (report["failed"], report["skipped"]) == (0, 0)
    assert report["passed"] >= 25


def test_a_campaign_finds_nothing(dexspec, tmp_path):
    result = dexspec("campaign", "--seeds", "1..200", "--blocks", 20, *options(HERE), cwd=tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
    assert json.loads(result.stdout)["findings"] == []


@pytest.mark.parametrize("fault", FAULTS)
def test_a_campaign_finds_and_shrinks_a_planted_error(dexspec, tmp_path, fault):
    name, right, wrong = FAULTS[fault]
    copy = shutil.copytree(HERE, tmp_path / "adapter", ignore=shutil.ignore_patterns("__pycache__"))
    source = (copy / name).read_text()
    assert source.count(right) == 1
    (copy / name).write_text(source.replace(right, wrong))

    result = dexspec("campaign", "--seeds", "1..4", *options(copy), cwd=tmp_path)
    assert result.returncode == 1, result.stdout + result.stderr
    findings = json.loads(result.stdout)["findings"]
    assert findings
    for finding in findings:
        assert 0 < message_count(tmp_path / finding["trace"]) <= 6
        # The command may name the program by its bare name.
        command = f'dexspec() {{ "$DEXSPEC" "$@"; }}; {finding["reproduce"]}'
        again = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)
        assert again.returncode == 1, again.stdout + again.stderr


def test_another_message_is_unsupported():
    send = {"@type": "/cosmos.bank.v1beta1.MsgSend"}
    requests = [{"genesis": {}}, {"height": 2, "time": "2024-01-01T00:00:01Z", "txs": [[send]]}]
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    answers = subprocess.check_output(
        [sys.executable, "-B", HERE / "spot.py"], input=lines, text=True
    )
    assert json.loads(answers.splitlines()[1]) == {"unsupported": send["@type"]}
