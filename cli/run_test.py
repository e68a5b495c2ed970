"""`run`, `fill` and `rules`, and the frame of the program, as a user meets them."""

import gzip
import json
import os
import pty
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
AUCTION = ROOT / "examples" / "spot-auction.jsonl"
BOTH = pytest.mark.parametrize("impl", ["ref", "engine"])
FOREIGN = "/cosmwasm.wasm.v1.MsgExecuteContract"


def load(path):
    data = path.read_bytes()
    return parse(gzip.decompress(data) if path.suffix == ".gz" else data)


def parse(text):
    # As bytes, since a string also splits at the Unicode line separators that a title may hold.
    data = text if isinstance(text, bytes) else text.encode()
    return [json.loads(line) for line in data.splitlines()]


def text_of(lines):
    return "".join(json.dumps(line) + "\n" for line in lines)


def without_expectations(lines):
    return [{key: value for key, value in line.items() if key != "expect"} for line in lines]


def without_free_text(value):
    if isinstance(value, list):
        return [without_free_text(item) for item in value]
    if isinstance(value, dict):
        free = ("log", "description", "trigger_err", "withdraw_err", "error")
        return {key: "" if key in free else without_free_text(item) for key, item in value.items()}
    return value


def with_changed_fee():
    return AUCTION.read_text().replace("0.040600000000000000", "0.040600000000000001")


@pytest.mark.parametrize(
    "area", sorted({path.parent.name for path in ROOT.glob("conformance/*/*.gz")})
)
def test_fill_writes_what_was_recorded(dexspec, area):
    paths = sorted((ROOT / "conformance" / area).glob("*.gz"))
    # The long traces take most of the time, and their replay is tested on both implementations.
    for path in paths[:: 8 if area == "random" else 1]:
        recorded = load(path)
        done = dexspec("fill", "-", input=text_of(without_expectations(recorded)))
        assert done.returncode == 0, done.stderr
        for mine, theirs in zip(parse(done.stdout), recorded, strict=True):
            assert without_free_text(mine["expect"]) == without_free_text(theirs["expect"]), path


@BOTH
def test_the_examples_pass(dexspec, impl):
    done = dexspec("run", "--impl", impl, "--strict", *sorted(ROOT.glob("examples/*.json*")))
    assert done.returncode == 0, done.stdout
    assert done.stdout.endswith("4 passed, 0 failed, 0 skipped\n")


@BOTH
def test_a_changed_last_digit_fails_and_is_named(dexspec, impl):
    done = dexspec("run", "--impl", impl, "-", input=with_changed_fee())
    assert done.returncode == 1
    assert re.search(r"field +end_events\[\d\]\.trades\[0\]\.fee\n", done.stdout)
    assert re.search(
        r'expected +"0.040600000000000001"\n +actual +"0.040600000000000000"', done.stdout
    )
    assert re.search(r"difference +-0.000000000000000001\n", done.stdout)


def test_a_mismatch_in_a_transaction_shows_its_message(dexspec):
    lines = load(AUCTION)
    lines[1]["expect"]["txs"][1] = {"code": 6, "codespace": "exchange", "log": "\x1b[2Jno funds"}
    shown = dexspec("run", "-", input=text_of(lines)).stdout
    assert "2, transaction 1" in shown and "MsgCreateSpotLimitOrder" in shown
    assert "\\u001b[2Jno funds" in shown
    report = json.loads(dexspec("run", "--json", "-", input=text_of(lines)).stdout)
    mismatch = report["traces"][0]["mismatch"]
    assert (report["passed"], report["failed"]) == (0, 1)
    assert (mismatch["field"], mismatch["expected"], mismatch["actual"]) == ("txs[1].code", 6, 0)


def test_what_an_expectation_leaves_out_fails_unless_partial(dexspec):
    lines = load(AUCTION)
    lines[1]["expect"] = {"txs": [{"code": 0}] * 3}
    assert dexspec("run", "-", input=text_of(lines)).returncode == 1
    assert dexspec("run", "--partial", "-", input=text_of(lines)).returncode == 0


def test_a_skip_is_named_and_fails_unless_allowed(dexspec, tmp_path):
    text = text_of([*load(AUCTION), {"txs": [[{"@type": FOREIGN}]]}])
    done = dexspec("run", "-", input=text)
    assert done.returncode == 1 and FOREIGN in done.stdout
    assert done.stdout.endswith("0 passed, 0 failed, 1 skipped\n")
    assert dexspec("run", "--allow-skips", "-", input=text).returncode == 0
    assert dexspec("fill", "-", "-o", tmp_path / "out", input=text).returncode == 1
    assert not list(tmp_path.iterdir())


def test_a_folder_is_searched_and_one_bad_file_does_not_hide_the_rest(dexspec, tmp_path):
    (tmp_path / "déjà vu").mkdir()
    (tmp_path / "déjà vu" / "good one.jsonl").write_bytes(AUCTION.read_bytes())
    (tmp_path / "bad.jsonl").write_text("{")
    (tmp_path / "notes.txt").write_text("not a trace")
    done = dexspec("run", tmp_path)
    assert done.returncode == 2 and "bad.jsonl:1:" in done.stderr
    assert done.stdout.endswith("1 passed, 0 failed, 0 skipped, 1 unreadable\n")


@pytest.mark.parametrize(
    "name",
    [
        "matching-negative-deposit",
        "matching-premium-ignores-later-trades",
        "governance-fewer-tiers-halts",
    ],
)
def test_a_known_fault_fails_only_when_strict(dexspec, name):
    path = ROOT / "conformance" / "faults" / f"{name}.jsonl.gz"
    done = dexspec("run", path)
    assert done.returncode == 0 and "known fault" in done.stdout
    assert dexspec("run", "--strict", path).returncode == 1
    assert "known fault" not in dexspec("run", "--no-invariants", path).stdout


def test_expectations_after_a_halt_cannot_pass(dexspec):
    lines = load(ROOT / "conformance" / "faults" / "governance-fewer-tiers-halts.jsonl.gz")
    assert dexspec("run", "-", input=text_of([*lines, {}])).returncode == 2
    del lines[-1]["expect"]
    assert dexspec("run", "-", input=text_of([*lines, {"expect": {}}])).returncode == 1
    done = dexspec("fill", "-", input=text_of([*lines, {}]))
    assert done.returncode == 0 and parse(done.stdout)[-1]["expect"] == {"halt": True}


def test_fill_records_its_rules_and_run_follows_them(dexspec):
    lines = json.loads((ROOT / "examples" / "refused-withdrawal.json").read_text())
    lines[1]["txs"][0][0]["subaccount_id"] = "0"
    rules = "injective-1.17,+ordinary_default_subaccount"
    filled = dexspec("fill", "--rules", rules, "-", input=text_of(lines)).stdout
    assert parse(filled)[0]["rules"] == rules
    assert dexspec("run", "-", input=filled).returncode == 0
    assert dexspec("run", "--rules", "injective-1.17", "-", input=filled).returncode == 1


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        (["rnu"], 'did you mean "run"?'),
        (["run"], "TRACE is required"),
        (["run", "--stirct", AUCTION], 'did you mean "--strict"?'),
        (["run", "--impl", "enigne", AUCTION], 'did you mean "engine"?'),
        (["run", "--rules", "+half_of_surpls", AUCTION], 'did you mean "half_of_surplus"?'),
        (["run", "nowhere.jsonl"], "nowhere.jsonl: no such file"),
        (["run", "spec"], "holds no traces"),
        (["fill", AUCTION, AUCTION], "one argument too many"),
        (["rules", "swiches"], 'did you mean "switches"?'),
    ],
)
def test_bad_usage_exits_2_with_a_hint(dexspec, words, hint):
    done = dexspec(*words)
    assert (done.returncode, done.stdout) == (2, "")
    assert hint in done.stderr


@pytest.mark.parametrize("name", ["t.jsonl", "t.json", "t.ndjson", "T.JSON.GZ"])
def test_a_report_never_takes_the_place_of_a_trace(dexspec, tmp_path, name):
    first_of_a_glob = tmp_path / name
    first_of_a_glob.write_text("precious")
    done = dexspec("run", "--html", first_of_a_glob, AUCTION)
    assert (done.returncode, first_of_a_glob.read_text()) == (2, "precious")
    assert "would overwrite" in done.stderr


def command_names(dexspec):
    listed = dexspec("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\w+)", listed, re.MULTILINE)


def test_every_command_is_described_everywhere(dexspec):
    manual = dexspec("manual").stdout
    page = (ROOT / "docs" / "commands.md").read_text()
    assert "run" in command_names(dexspec)
    for name in command_names(dexspec):
        done = dexspec(name, "--help")
        assert done.returncode == 0 and f"dexspec {name}" in done.stdout.split("\nExample")[1]
        assert f"dexspec {name}" in manual and f"`{name}" in page
    assert re.fullmatch(r"dexspec \d+\.\d+\.\d+\n", dexspec("--version").stdout)


def test_bash_completes_options_and_their_values(dexspec):
    ask = 'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _dexspec; echo "${COMPREPLY[@]}"'
    script = dexspec("completion", "bash").stdout + ask
    for words, answer in (
        ["fi", "fill"],
        ["run --no", "--no-invariants"],
        ["run --impl e", "engine"],
    ):
        command = ["bash", "-c", script, "bash", "dexspec", *words.split()]
        assert subprocess.check_output(command, text=True) == answer + "\n"


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_on_a_terminal_respects_no_color(dexspec, no_color, coloured):
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": no_color}
    dexspec("run", AUCTION, stdout=terminal, capture_output=False, env=environment)
    assert (b"\x1b[32mPASS" in os.read(screen, 4096)) == coloured
    os.close(screen)
    os.close(terminal)


def test_rules_describes_every_entry(dexspec):
    groups = json.loads(dexspec("rules", "--json").stdout)
    assert list(groups) == ["rule_sets", "switches", "rules", "invariants", "faults"]
    for items in groups.values():
        assert items and [item["name"] for item in items if not item["summary"]] == []
    rule = groups["rules"][0]
    assert rule["text"] in dexspec("rules", rule["name"]).stdout
