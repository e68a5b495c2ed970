"""`conform`, `serve` and `fill --against`, with honest, partial and misbehaving adapters."""

import gzip
import json
import os
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cli.test_adapters import (
    AUCTION,
    DEPOSITS,
    SERVE,
    SMALL,
    WRONG_FEE,
    altered,
    eventually,
)


@pytest.fixture
def conform(dexspec):
    def run(against, *arguments):
        done = dexspec("conform", "--json", "--against", against, *arguments)
        assert done.stdout, done.stderr
        return done.returncode, json.loads(done.stdout)

    return run


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.parametrize("against", ["ref", "engine", SMALL])
def test_an_honest_adapter_passes_its_area(conform, against):
    status, report = conform(against, "--area", "deposits")
    assert (status, report["passed"], list(report["areas"])) == (0, 3, ["deposits"])
    assert {rule["status"] for rule in report["rules"].values()} == {"passed", "never reached"}


def test_each_job_has_one_process_and_the_order_stays(conform, tmp_path):
    command = f"echo >> {tmp_path}/starts; exec {SERVE}"
    status, report = conform(command, "--area", "deposits,genesis", "--jobs", "2")
    names = [trace["trace"] for trace in report["traces"]]
    assert (status, names) == (0, sorted(names))
    assert len((tmp_path / "starts").read_text()) <= 2 < len(names)


def test_the_suite_has_other_rules_only_on_request(dexspec, conform, tmp_path, monkeypatch):
    for rules in ("injective-1.17", "documents"):
        (tmp_path / "conformance" / rules).mkdir(parents=True)
        output = tmp_path / "conformance" / rules / "t.jsonl"
        dexspec("fill", DEPOSITS / "refusals.jsonl.gz", "--rules", rules, "-o", output)
    monkeypatch.setenv("DEXSPEC_DATA", str(tmp_path))
    assert [trace["trace"] for trace in conform("ref")[1]["traces"]] == ["injective-1.17/t"]
    assert conform("ref", "--rules", "documents")[1]["passed"] == 2
    assert conform(f"{SERVE} --rules injective-1.17", "--rules", "documents")[1]["failed"] == 2


def test_a_last_digit_is_named_with_its_place_and_rules(conform, tmp_path):
    status, report = conform(WRONG_FEE, AUCTION, "--junit", tmp_path / "j.xml")
    (trace,) = report["traces"]
    assert (status, trace["kind"]) == (1, "EventBatchSpotExecution.trades.fee")
    assert trace["mismatch"]["field"].endswith("].trades[0].fee")
    assert trace["mismatch"]["difference"] == "+0.000000000000000001"
    assert any(rule.startswith("spot.") for rule in trace["rules"])
    assert {report["rules"][rule]["status"] for rule in trace["rules"]} == {"failed"}
    junit = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert (junit.get("tests"), junit.get("failures")) == ("1", "1")
    assert ".fee" in junit.find("testsuite/testcase/failure").get("message")


def test_the_recording_outranks_the_model(conform, tmp_path):
    changed = tmp_path / "changed.jsonl"
    changed.write_text(AUCTION.read_text().replace("0.040600000000000000", "0.040600000000000001"))
    status, report = conform("ref", changed)
    assert (status, report["traces"][0]["mismatch"]["expected"]) == (1, "0.040600000000000001")


@pytest.mark.parametrize(
    ("statement", "kind", "blind_to_it"),
    [
        ("for tx in txs: tx['code'] = 0", "outcome", "state"),
        ("for tx in txs: tx['code'] *= 2", "code", "outcome,events,responses,state"),
        ("for tx in txs: tx['codespace'] = 'x'", "codespace", "outcome"),
        ("for tx in txs: tx.pop('responses', 0)", "MsgDepositResponse", "codes,events,state"),
        ("answer.pop('end_events', 0)", "EventBatchDepositUpdate", "codes,responses,state"),
        ("answer['state']['balances/x'] = 1", "state.balances", "codes,events,state.bank"),
        ("txs.append({'code': 0}) if txs else 0", "txs", "state"),
        ("answer['state'] = []", "state", "codes"),
    ],
)
def test_a_part_is_compared_only_when_chosen(conform, statement, kind, blind_to_it):
    trace = DEPOSITS / "refusals.jsonl.gz"
    status, report = conform(altered(statement), trace)
    assert (status, report["kinds"]) == (1, {kind: 1})
    assert conform(altered(statement), trace, "--compare", blind_to_it)[0] == 0


def test_a_difference_in_the_header_hides_no_later_one(conform):
    other_default = altered("answer['state'].pop('params', 0)")
    (trace,) = conform(other_default, AUCTION)[1]["traces"]
    assert (trace["status"], trace["reason"]) == ("failed", "every block after the header agrees")
    (trace,) = conform(other_default.replace(SERVE, WRONG_FEE), AUCTION)[1]["traces"]
    assert (trace["kind"], "trades[0].fee" in trace["reason"]) == ("state.params", True)


def test_a_halt_is_always_compared(conform):
    halting = altered("answer = {'halt': True} if txs else answer")
    assert conform(halting, DEPOSITS, "--compare", "state.params")[1]["kinds"] == {"halt": 3}


def test_an_accepted_difference_hides_no_other(dexspec, conform, tmp_path):
    accept = tmp_path / "accept.txt"
    accept.write_bytes(b"\xef\xbb\xbf# ours\r\nEventNew  # why\r\nstate.positions\r\n")
    extra = "answer.get('end_events', []).insert(0, {'@type': '/our.EventNew'})"
    done = dexspec("conform", "--against", altered(extra), AUCTION, "--accept", accept)
    assert done.returncode == 0
    assert "0 passed, 0 failed, 0 skipped, 1 with accepted differences" in done.stdout
    assert "accept.txt:3: no difference needed this line" in done.stderr
    both = altered(extra).replace(SERVE, WRONG_FEE)
    kinds = conform(both, AUCTION, "--accept", accept)[1]["kinds"]
    assert kinds == {"EventBatchSpotExecution.trades.fee": 1}


@pytest.mark.parametrize(
    ("line", "accepted"),
    [
        ("EventBatchDepositUpdate in deposits/transfers", 1),
        ("* in transfers", 1),
        ("end_events[0] in deposits", 3),
        ("Event*Update", 3),
        ("EventBatchDeposit", 0),
    ],
)
def test_acceptances_are_patterns(conform, tmp_path, line, accepted):
    (tmp_path / "accept").write_text(line)
    silent = altered("answer.pop('end_events', 0)")
    _, report = conform(silent, "--area", "deposits", "--accept", tmp_path / "accept")
    assert (report["accepted"], report["failed"]) == (accepted, 3 - accepted)


def test_unsupported_is_skipped_and_never_passed(conform):
    status, report = conform(SMALL, AUCTION)
    assert (status, report["passed"], report["skipped"]) == (1, 0, 1)
    assert conform(SMALL, AUCTION, DEPOSITS)[0] == 1
    assert conform(SMALL, AUCTION, DEPOSITS, "--allow-skips")[0] == 0


@pytest.mark.parametrize(
    ("deed", "reason"),
    [
        ("exit 3", "exited with status 3"),
        ("kill -s SEGV $$", "killed by signal 11"),
        ("sleep 600", "no answer within 1 s"),
        ("trap '' TERM; printf '{'; sleep 600", "its line has no end"),
        ("exec >&-; sleep 600", "closed its output"),
        ("cat /dev/zero", "flooded its output"),
        ("yes {}", "more than one line"),
        ("echo hello; sleep 600", 'is not JSON: "hello"'),
        ("echo [1]; sleep 600", "not a JSON object"),
    ],
)
def test_a_misbehaving_adapter_fails_one_trace_and_leaves_nothing(conform, tmp_path, deed, reason):
    command = f"""cd {tmp_path}; test -e pids && exec {SERVE}
        sleep 600 >&2 & echo $$ $! > pids; setsid sleep 600 >&2 & echo $! >> pids
        echo last words >&2; read -r request; {deed}"""
    patience = "1" if "line has" in reason or "within" in reason else "60"
    status, report = conform(command, DEPOSITS, "--timeout", patience)
    first = report["traces"][0]
    assert (status, first["status"], len(report["traces"])) == (1, "failed", 3)
    assert reason in first["reason"]
    assert "last words" in first["log"]
    assert patience == "1" or report["passed"] == 2  # a busy machine may miss one second
    assert eventually(lambda: not any(map(is_running, (tmp_path / "pids").read_text().split())))


def test_a_chatty_log_does_no_harm(conform):
    assert conform(f"head -c 5000000 /dev/zero >&2; exec {SERVE}", AUCTION)[0] == 0


def test_the_adapter_ends_when_dexspec_is_killed(tmp_path):
    pid = tmp_path / "pid"
    command = f"trap '' TERM; echo $$ > {pid}; exec sleep 600"
    with subprocess.Popen([os.environ["DEXSPEC"], "conform", "--against", command, AUCTION]) as run:
        assert eventually(lambda: pid.exists() and pid.read_text().strip())
        run.send_signal(signal.SIGKILL)
    assert eventually(lambda: not is_running(pid.read_text().strip()))


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--area", "spto"], "no area"),
        (["--compare", "code"], 'did you mean "codes"'),
        (["--compare", "state.balance"], 'did you mean "balances"'),
        (["--accept", "missing.txt"], "missing.txt: cannot be read"),
        (["--accept", "LICENSE"], "expected PLACE"),
        (["--html", AUCTION, AUCTION], "would overwrite"),
        (["LICENSE", AUCTION], "LICENSE:"),
    ],
)
def test_bad_usage_is_explained(dexspec, arguments, complaint):
    done = dexspec("conform", "--against", "ref", *arguments)
    assert (done.returncode, complaint in done.stderr) == (2, True), done.stderr


def test_fill_records_what_the_adapter_says(dexspec, tmp_path):
    output = tmp_path / "out.jsonl"
    assert dexspec("fill", AUCTION, "--against", SERVE).stdout == dexspec("fill", AUCTION).stdout
    assert dexspec("fill", AUCTION, "--against", WRONG_FEE, "-o", output).returncode == 0
    assert dexspec("run", output).returncode == 1
    before = output.read_bytes()
    done = dexspec("fill", output, "--against", "echo sorry >&2; exit 1", "-o", output)
    assert (done.returncode, "sorry" in done.stderr, output.read_bytes()) == (1, True, before)


def test_serve_survives_what_it_lacks_and_names_a_bad_line(dexspec):
    with gzip.open(DEPOSITS / "transfers.jsonl.gz") as file:
        header, block = map(json.loads, file.readlines()[:2])
    foreign = {"txs": [[{"@type": "/cosmwasm.wasm.v1.MsgExecuteContract"}]]}
    requests = [header, foreign, header | {"rules": "ours"}, header, block, {"txs": 1}]
    done = dexspec("serve", input="\n".join(map(json.dumps, requests)))
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [list(answer) for answer in answers[1:3]] == [["unsupported"]] * 2
    assert answers[3:] == [header["expect"], block["expect"]]
    assert (done.returncode, "<stdin>:6: txs" in done.stderr) == (2, True)
