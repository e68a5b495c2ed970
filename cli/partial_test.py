"""What a partial implementation needs: a scope on every command, and reports that stay short."""

import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from cli.test_adapters import AUCTION, DEPOSITS, ROOT, SERVE, WRONG_FEE, altered

FEE = "EventBatchSpotExecution.trades.fee"
NO_PARAMS = altered("answer.get('state', {}).pop('params', 0)")
NO_PARAMS_AND_WRONG_FEE = NO_PARAMS.replace(SERVE, WRONG_FEE)
SPOT = ["--seeds", "1..2", "--blocks", 20, "--focus", "spot", "--generator", "guided"]


def repeat(dexspec, command):
    return dexspec(*shlex.split(command)[1:])


def types_in(text):
    blocks = [json.loads(line) for line in text.splitlines()[1:]]
    return {each["@type"] for block in blocks for tx in block["txs"] for each in tx}


@pytest.mark.parametrize(
    ("parts", "kinds"),
    [
        ("-state.params", [FEE]),
        ("-events", ["state.params"]),
        ("-state.params,-events.EventBatchSpotExecution", []),
        ("state,-state.params", []),
        ("-state,state.params", ["state.params"]),
        ("events.EventBatchSpotExecution", [FEE]),
        ("events.EventBatchDepositUpdate", []),
    ],
)
def test_parts_are_added_and_taken_away_in_order(dexspec, parts, kinds):
    options = ["--against", NO_PARAMS_AND_WRONG_FEE, "--compare", parts, "--json"]
    done = dexspec("conform", AUCTION, *options)
    assert (done.returncode, list(json.loads(done.stdout)["kinds"])) == (len(kinds), kinds)


@pytest.mark.parametrize("option", ["--compare", "--accept"])
def test_a_campaign_and_its_finding_keep_their_scope(dexspec, tmp_path, option):
    (tmp_path / "accept").write_text("state.params\n")
    scope = [option, "-state.params" if option == "--compare" else tmp_path / "accept"]
    assert dexspec("campaign", "--against", NO_PARAMS, *SPOT, *scope).returncode == 0
    campaign = ["campaign", "--against", NO_PARAMS_AND_WRONG_FEE, *SPOT, "--out", tmp_path / "out"]
    (finding,) = json.loads(dexspec(*campaign, *scope, "--json").stdout)["findings"]
    (tmp_path / "accept").unlink()
    again = repeat(dexspec, finding["reproduce"] + " --json")
    assert (again.returncode, json.loads(again.stdout)["kinds"]) == (1, {FEE: 1})
    whole = dexspec(*campaign)
    assert (whole.returncode, f"holds a campaign with {option}" in whole.stderr) == (2, True)
    merged = dexspec("campaign", "--merge", tmp_path / "out", "--out", tmp_path / "all", "--json")
    (finding,) = json.loads(merged.stdout)["findings"]
    assert FEE in repeat(dexspec, finding["reproduce"]).stdout


def test_shrink_keeps_the_difference_that_is_in_scope(dexspec, tmp_path):
    options = ["--against", NO_PARAMS_AND_WRONG_FEE, "-o", tmp_path / "short.jsonl", "--json"]
    assert "params" in json.loads(dexspec("shrink", AUCTION, *options).stdout)["cause"]
    shrunk = json.loads(dexspec("shrink", AUCTION, *options, "--compare", "-state.params").stdout)
    assert "trades.fee" in shrunk["cause"]
    assert json.loads(repeat(dexspec, shrunk["reproduce"] + " --json").stdout)["kinds"] == {FEE: 1}


def test_messages_narrow_what_is_generated_and_what_is_run(dexspec):
    names = "MsgDeposit, injective.exchange.v2.MsgWithdraw"
    trace = dexspec("gen", "--seed", 1, "--blocks", 20, "--messages", names).stdout
    package = "/injective.exchange.v2."
    assert types_in(trace) == {package + "MsgDeposit", package + "MsgWithdraw"}
    assert repeat(dexspec, json.loads(trace.splitlines()[0])["about"]).stdout == trace
    done = dexspec("conform", "--against", "ref", "--area", "deposits", "--messages", names, "-v")
    assert re.findall(r"^PASS (\S+)", done.stdout, re.M) == ["deposits/deposit-and-withdraw"]
    misspelt = dexspec("gen", "--seed", 1, "--messages", "MsgDepost")
    assert (misspelt.returncode, 'did you mean "MsgDeposit"' in misspelt.stderr) == (2, True)


def test_a_cause_is_shown_once_with_its_command(dexspec):
    done = dexspec("conform", "--against", WRONG_FEE, "--area", "spot", "--compare", "events")
    commands = re.findall(r"^  reproduce: (.*)", done.stdout, re.M)
    failed = int(re.search(r"(\d+) failed, 0 skipped", done.stdout)[1])
    assert len(commands) == 1 < failed // 10 and len(done.stdout.splitlines()) < 80
    assert "compared, with --compare events: 0 outcomes, 0 responses, " in done.stdout
    assert [repeat(dexspec, command).returncode for command in commands] == [1] * len(commands)


def test_the_report_names_the_next_step_of_a_ladder(dexspec):
    done = dexspec("conform", "--against", WRONG_FEE, "--area", "ladder-spot", "--verbose")
    first_failure = re.search(r"^FAIL (\S+)", done.stdout, re.M)[1]
    assert re.findall(r"^next step: (.*)", done.stdout, re.M) == [first_failure]


def test_a_skip_names_its_place_and_reasons_are_tallied(dexspec):
    foreign = {"txs": [[], [{"@type": "/cosmwasm.wasm.v1.MsgExecuteContract"}]]}
    text = AUCTION.read_text() + json.dumps(foreign)
    for command in (["run"], ["conform", "--against", "ref"]):
        assert "block 3, transaction 1: the message" in dexspec(*command, "-", input=text).stdout
    picky = altered("answer = {'unsupported': 'no MsgWithdraw'} if 'Withdraw' in line else answer")
    report = json.loads(dexspec("conform", "--against", picky, DEPOSITS, "--json").stdout)
    assert report["skips"] == {"no MsgWithdraw": report["skipped"]}
    assert list(report["traces"][0]["skipped_at"]) == ["height", "transaction"]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["run"], 0),
        (["check"], 0),
        (["fill"], 0),
        (["market"], 0),
        (["conform", "--against", "ref"], 0),
        (["shrink", "--against", NO_PARAMS], 0),
    ],
)
def test_a_suite_name_is_an_argument_anywhere(dexspec, tmp_path, words, status):
    assert dexspec(*words, "deposits/transfers", cwd=tmp_path).returncode == status
    assert dexspec("explain", "deposits/transfers", "bank", cwd=tmp_path).returncode == 0
    assert dexspec(*words, "deposits/nothing", cwd=tmp_path).returncode == 2


def test_junit_has_times_and_only_the_attributes_that_jenkins_allows(dexspec, tmp_path):
    allowed = {
        "testsuites": {"name", "time", "tests", "failures", "errors"},
        "testsuite": {"name", "time", "tests", "failures", "errors", "skipped"},
        "testcase": {"name", "time", "classname"},
        "failure": {"message"},
        "properties": set(),
        "property": {"name", "value"},
    }
    dexspec("conform", "--against", WRONG_FEE, AUCTION, DEPOSITS, "--junit", tmp_path / "j.xml")
    root = ElementTree.parse(tmp_path / "j.xml").getroot()
    assert {(each.tag, *sorted(each.attrib)) for each in root.iter()} == {
        (tag, *sorted(names)) for tag, names in allowed.items()
    }
    assert re.fullmatch(r"\d+\.\d{3}", root.get("time")) and root.get("time") != "0.000"


@pytest.mark.parametrize("command", ["run", "check"])
def test_jobs_do_not_change_the_report(dexspec, command):
    folder = ROOT / "conformance" / "faults"
    assert dexspec(command, folder, "--jobs", 3).stdout == dexspec(command, folder).stdout


@pytest.mark.parametrize("words", [["conform", "--against", "engine"], ["run", "--html", "p.html"]])
def test_a_long_trace_is_not_held_in_memory(dexspec, tmp_path, words):
    def peak_kibibytes(blocks):
        deposit = {"@type": "/injective.exchange.v2.MsgDeposit", "sender": "x" * 2000}
        block = json.dumps({"txs": [[deposit]] * 10}) + "\n"
        (tmp_path / "t.jsonl").write_text(
            '{"dexspec_trace":1,"genesis":"funded"}\n' + block * blocks
        )
        command = [shutil.which("time"), "-f%M", "-opeak", shlex.split(SERVE)[0], *words, "t.jsonl"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        return int(Path(tmp_path, "peak").read_text())

    assert peak_kibibytes(2000) < peak_kibibytes(20) + 10_000
