"""No pass without a check: each way in which a verdict once came out green without one."""

import json
import os
import shlex
import shutil
import signal
import subprocess

import pytest

from cli.test_adapters import AUCTION, DEPOSITS, SERVE, WRONG_FEE, altered, always, eventually

REFUSES_ALL = always({"unsupported": "not yet"})
REFUSES_BLOCKS = altered("answer = {'unsupported': 'not yet'} if 'txs' in answer else answer")
SHORT = ["--seeds", "1..3", "--blocks", 4]
SPOT = ["--seeds", "1..4", "--blocks", 20, "--focus", "spot", "--generator", "guided"]


def report_of(done):
    return done.returncode, json.loads(done.stdout)


def with_expectations(expect):
    lines = map(json.loads, AUCTION.read_text().splitlines())
    return "".join(json.dumps(line | {"expect": expect}) + "\n" for line in lines)


@pytest.mark.parametrize("allowed", [[], ["--allow-skips"]])
def test_a_part_that_no_trace_has_passes_nothing_and_credits_no_rule(dexspec, allowed):
    options = ["--area", "accounts", "--compare", "state.active_grants", *allowed]
    status, report = report_of(dexspec("conform", "--against", always({}), *options, "--json"))
    assert (status, report["passed"], report["unchecked"]) == (1, 0, len(report["traces"]))
    assert {rule["status"] for rule in report["rules"].values()} == {"never reached"}


def test_a_trace_without_the_part_is_no_pass_and_no_failure(dexspec):
    traces = [AUCTION, DEPOSITS / "transfers.jsonl.gz", "--compare", "state.market_volumes"]
    status, report = report_of(dexspec("conform", "--against", "ref", *traces, "--json"))
    assert (status, [each["status"] for each in report["traces"]]) == (0, ["passed", "unchecked"])


def test_accepting_everything_or_skipping_everything_is_no_pass(dexspec, tmp_path):
    (tmp_path / "all").write_text("*")
    accepting = dexspec("conform", "--against", always({}), AUCTION, "--accept", tmp_path / "all")
    skipping = dexspec("conform", "--against", REFUSES_ALL, AUCTION, "--allow-skips")
    for done in (accepting, skipping):
        assert (done.returncode, "nothing was compared" in done.stderr) == (1, True)


def test_a_scope_without_parts_is_bad_usage(dexspec):
    done = dexspec("conform", "--against", "ref", "--compare", "events,-events")
    assert (done.returncode, "nothing to compare" in done.stderr) == (2, True)


@pytest.mark.parametrize("against", [REFUSES_ALL, REFUSES_BLOCKS])
def test_a_campaign_counts_only_what_the_other_side_ran(dexspec, against):
    options = ["campaign", "--against", against, *SHORT, "--allow-skips"]
    status, report = report_of(dexspec(*options, "--json"))
    assert (status, report["blocks"], report["messages"]) == (1, 0, 0)
    header_only = json.loads(dexspec(*options[:2], "ref", *SHORT[:3], 0, "--json").stdout)
    ran = 0 if against == REFUSES_ALL else header_only["rules"]["reached"]
    assert report["rules"]["reached"] == ran
    assert "no findings" not in dexspec(*options).stdout


def test_a_campaign_that_compares_nothing_fails(dexspec):
    options = ["--compare", "state.active_grants", "--messages", "MsgDeposit"]
    status, report = report_of(
        dexspec("campaign", "--against", always({}), *SHORT, *options, "--json")
    )
    assert (status, report["unchecked"], report["rules"]["reached"]) == (1, 3, 0)


def test_an_empty_shard_or_a_merge_with_a_gap_fails(dexspec, tmp_path):
    empty = ["campaign", "--against", "false", "--seeds", "1..3", "--shard", "5/8"]
    assert dexspec(*empty, "--out", tmp_path / "empty").returncode == 1
    assert dexspec("campaign", "--merge", tmp_path / "empty", "--allow-skips").returncode == 1
    odd = ["campaign", "--against", "engine", *SHORT, "--shard", "1/2", "--out", tmp_path / "odd"]
    assert dexspec(*odd).returncode == 0
    assert dexspec("campaign", "--merge", tmp_path / "odd", "--allow-skips").returncode == 1


@pytest.mark.parametrize("expect", [{}, {"state": {}}, {"halt": False}])
def test_a_partial_run_that_gives_nothing_fails(dexspec, expect):
    done = dexspec("run", "--partial", "--allow-skips", "-", input=with_expectations(expect))
    assert (done.returncode, "0 passed" in done.stdout) == (1, True)


def test_a_trace_without_expectations_passes_and_says_so(dexspec):
    done = dexspec("run", "-", input=with_expectations(None))
    assert (done.returncode, "nothing was compared" in done.stdout) == (0, True)


@pytest.mark.parametrize("changed", ["exit 1", WRONG_FEE, REFUSES_ALL])
def test_a_finished_folder_follows_its_adapter(dexspec, tmp_path, changed):
    script, out = tmp_path / "adapter.sh", tmp_path / "out"
    campaign = ["campaign", "--against", f"sh {script}", *SPOT, "--out", out]
    script.write_text(SERVE)
    assert dexspec(*campaign).returncode == dexspec(*campaign).returncode == 0
    journal = (out / "journal.jsonl").read_text()
    assert not list(out.glob("superseded-*"))
    script.write_text(changed)
    assert dexspec(*campaign).returncode == dexspec(*campaign).returncode == 1
    assert [path.read_text() for path in out.glob("superseded-*/journal.jsonl")] == [journal]
    script.write_text(SERVE)
    assert dexspec(*campaign).returncode == 0


def test_a_linked_folder_is_read_once(dexspec, tmp_path):
    for name in ("traces", "elsewhere"):
        (tmp_path / name).mkdir()
    shutil.copy(AUCTION, tmp_path / "traces")
    wrong = AUCTION.read_text().replace("0.040600000000000000", "0.040600000000000001")
    (tmp_path / "elsewhere" / "wrong.jsonl").write_text(wrong)
    (tmp_path / "traces" / "more").symlink_to("../elsewhere")
    (tmp_path / "elsewhere" / "loop").symlink_to("../traces")
    status, report = report_of(dexspec("run", tmp_path / "traces", "--json"))
    assert (status, report["passed"], report["failed"]) == (1, 1, 1)
    shutil.rmtree(tmp_path / "elsewhere")
    assert dexspec("run", tmp_path / "traces").returncode == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\r", "\r\n"])
def test_acceptances_are_read_however_they_were_saved(dexspec, tmp_path, encoding, end):
    accept = tmp_path / "accept.txt"
    accept.write_bytes(f"# ours{end}EventBatchSpotExecution.trades.fee{end}".encode(encoding))
    done = dexspec("conform", "--against", WRONG_FEE, AUCTION, "--accept", accept, "--json")
    assert report_of(done)[1]["accepted"] == 1


@pytest.mark.parametrize(
    ("statement", "status"),
    [
        ("answer['gas'] = 1", 1),
        ("for tx in txs: tx['gas'] = 1", 1),
        ("answer['halt'] = 'true'", 1),
        ("answer['proposals'] = None", 1),
        ("answer = json.loads(json.dumps(answer).replace('.000000000000000000', ''))", 1),
        ("answer['halt'] = False", 0),
        ("answer = {name: part for name, part in answer.items() if part}", 0),
        ("for tx in txs: tx |= {'codespace': '', 'events': []} | tx", 0),
    ],
)
def test_conform_and_campaign_judge_an_answer_alike(dexspec, statement, status):
    against = ["--against", altered(statement)]
    assert dexspec("conform", *against, DEPOSITS).returncode == status
    assert dexspec("campaign", *against, *SHORT, "--shrink-time", 1).returncode == status


def test_a_closed_standard_output_does_not_end_up_in_the_page(dexspec, tmp_path):
    page = tmp_path / "page.html"
    done = dexspec("run", AUCTION, "--html", page, preexec_fn=lambda: os.close(1))
    assert (done.returncode, "standard output" in done.stderr) == (2, True)
    assert not page.exists()


@pytest.mark.parametrize("command", [["conform", AUCTION], ["campaign", *SHORT]])
@pytest.mark.parametrize(
    "answer", [{"unsupported": "x\nPASS"}, {"x\nPASS": 1}, {"state": {"x\nPASS": 1}}]
)
def test_an_answer_cannot_forge_a_line(dexspec, command, answer):
    done = dexspec(*command, "--against", always(answer), "--compare", "state.bank,codes")
    assert done.returncode == 1
    assert not [line for line in done.stdout.splitlines() if line.strip().startswith("PASS")]


def test_a_log_holds_only_the_failing_trace(dexspec):
    script = 'for n in 1 2; do read -r _; echo "at $n" >&2; echo \'{"halt":true}\'; done'
    _, report = report_of(dexspec("conform", "--against", script, AUCTION, AUCTION, "--json"))
    assert [trace["log"] for trace in report["traces"]] == ["at 1", "at 2"]


def test_an_interrupted_campaign_has_named_its_folder(tmp_path):
    command = shlex.split("campaign --against ref --seeds 1..999999")
    with subprocess.Popen(
        [os.environ["DEXSPEC"], *command],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
    ) as running:
        assert eventually(lambda: list(tmp_path.glob("*/journal.jsonl")))
        running.send_signal(signal.SIGTERM)
        (folder,) = tmp_path.iterdir()
        assert str(folder) in running.stderr.read()
