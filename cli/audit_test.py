"""`dexspec audit` and `dexspec check`, as a user runs them."""

import gzip
import json
import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
TEXT = gzip.decompress((ROOT / "examples/small-chain.export.gz").read_bytes()).decode()
DUST_ONLY = re.compile("dust|refund-differs|creates-quote|rounding-drift")


def edited(change):
    export = json.loads(TEXT)
    change(export["app_state"])
    return json.dumps(export, indent=1)


def audit(dexspec, tmp_path, content, *options):
    path = tmp_path / "é xport.json"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return dexspec("audit", *options, path)


def camel_case(text):
    def join(key):
        return re.sub("_([a-z])", lambda letter: letter[1].upper(), key[0])

    return re.sub(r'"\w+":', join, text)


FORMS = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "CRLF and blank lines": TEXT.replace("\n", "\r\n\r\n"),
    "gzip": gzip.compress(TEXT.encode()),
    "one line": json.dumps(json.loads(TEXT)),
    "sorted keys": json.dumps(json.loads(TEXT), sort_keys=True),
    "in an array": f"[{TEXT}]",
    "camel case": camel_case(TEXT),
    "numbers": re.sub(r'": "(-?\d+(\.\d+)?)"', r'": \1', TEXT),
    "enums as numbers": TEXT.replace('"Active"', "1").replace('"BUY"', "1"),
    "null for an empty list": TEXT.replace("[]", "null"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_report(dexspec, tmp_path, form):
    clean = audit(dexspec, tmp_path, TEXT, "--json")
    other = audit(dexspec, tmp_path, FORMS[form], "--json")
    assert (other.returncode, other.stdout) == (0, clean.stdout), other.stderr


def test_standard_input(dexspec):
    report = json.loads(dexspec("audit", "--json", "-", input=TEXT).stdout)
    assert (report["status"], report["deposits"], report["orders"]) == ("passed", 10, 6)
    assert "holds_match_orders" in report["checked"]
    assert "nonces_only_rise" in [entry["invariant"] for entry in report["not_checked"]]


def add_one(record, *fields):
    for field in fields:
        whole, point, places = record[field].partition(".")
        record[field] = f"{int(whole) + 1}{point}{places}"


def usdt_deposit(state):
    deposits = [b["deposits"] for b in state["exchange"]["balances"] if b["denom"] == "usdt"]
    return next(d for d in deposits if d["available_balance"] != d["total_balance"])


CORRUPTIONS = {
    "supply_is_conserved": lambda s: add_one(s["bank"]["balances"][0]["coins"][0], "amount"),
    "coins_back_deposits": lambda s: add_one(usdt_deposit(s), "available_balance", "total_balance"),
    "holds_match_orders": lambda s: add_one(usdt_deposit(s), "available_balance"),
    "insurance_funds_are_backed": lambda s: add_one(
        s["insurance"]["insurance_funds"][0], "balance"
    ),
    "community_pool_is_backed": lambda s: add_one(
        s["distribution"]["fee_pool"]["community_pool"][0], "amount"
    ),
}


@pytest.mark.parametrize("invariant", CORRUPTIONS)
def test_one_unit_is_caught(dexspec, tmp_path, invariant):
    result = audit(dexspec, tmp_path, edited(CORRUPTIONS[invariant]), "--json")
    assert result.returncode == 1
    assert [v["invariant"] for v in json.loads(result.stdout)["violations"]] == [invariant]


def test_a_module_that_is_left_out_is_not_checked(dexspec, tmp_path):
    result = audit(dexspec, tmp_path, edited(lambda state: state.pop("insurance")), "--json")
    assert result.returncode == 0
    assert "insurance_funds_are_backed" not in json.loads(result.stdout)["checked"]


def repeat_first(records):
    records.append(records[0])


BAD = {
    "this file is empty": "",
    "cut off": TEXT[: len(TEXT) // 2],
    "expected nothing after the export": TEXT + TEXT,
    "this is a trace": '{"dexspec_trace": 1}',
    "app_state: this field is missing": "{}",
    'did you mean "insurance"': TEXT.replace('"insurance":', '"insurence":'),
    'did you mean "positions"': TEXT.replace('"positions":', '"postions":'),
    'did you mean "total_balance"': TEXT.replace('"total_balance":', '"total_balanse":'),
    "app_state.bank": TEXT.replace('"bank":', '"bank": {}, "bank":'),
    "same key as balances[0]": edited(lambda state: repeat_first(state["exchange"]["balances"])),
    "is listed twice": edited(lambda state: repeat_first(state["bank"]["balances"])),
    "records that say nothing": '{"app_state":{"exchange":{"balances":[' + "{}," * 10**6,
}


@pytest.mark.parametrize("message", BAD)
def test_bad_input_is_refused(dexspec, tmp_path, message):
    result = audit(dexspec, tmp_path, BAD[message])
    assert (result.returncode, result.stdout) == (2, "")
    assert "xport.json" in result.stderr and message in result.stderr


def test_an_error_names_its_line_and_field(dexspec, tmp_path):
    text = TEXT.replace('"99993000000.000000000000000000"', '"lots"')
    line = text[: text.index('"lots"')].count("\n") + 1
    field = "app_state.exchange.balances[0].deposits.available_balance"
    assert f"xport.json:{line}: {field}: " in audit(dexspec, tmp_path, text).stderr


def test_check_passes_recordings_and_lists_what_it_could_not_check(dexspec):
    result = dexspec("check", "conformance/spot/auction-worked-example.jsonl.gz")
    assert result.returncode == 0
    assert re.search(r"not checked, as .*:\n(  .*\n)*  .*longs_equal_shorts", result.stdout)


def test_check_needs_results(dexspec):
    result = dexspec("check", "examples/by-hand.json")
    assert result.returncode == 2
    assert "dexspec fill" in result.stderr


@pytest.fixture(params=["conformance", "withheld"])
def faults(request):
    if request.param == "conformance":
        return ROOT / "conformance/faults"
    if "DEXSPEC_SHARED" not in os.environ:
        pytest.skip("DEXSPEC_SHARED names no folder of recordings")
    return Path(os.environ["DEXSPEC_SHARED"]) / "traces/faults"


@pytest.mark.parametrize("command", [["check"], ["run", "--strict"]])
def test_each_fault_but_dust_fails(dexspec, faults, command):
    for trace in json.loads(dexspec(*command, "--json", faults).stdout)["traces"]:
        is_dust = DUST_ONLY.search(Path(trace["trace"]).name)
        assert trace["status"] == ("passed" if is_dust else "failed"), trace


@pytest.mark.parametrize("implementation", ["ref", "engine"])
def test_run_names_each_fault(dexspec, faults, implementation):
    result = dexspec("run", "--impl", implementation, "--json", faults)
    assert result.returncode == 0
    for trace in json.loads(result.stdout)["traces"]:
        is_dust = DUST_ONLY.search(Path(trace["trace"]).name)
        assert bool(trace["known_faults"]) != bool(is_dust), trace
