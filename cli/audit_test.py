"""`dexspec audit` and `dexspec check`, as a user runs them."""

import gzip
import json
import os
import re
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
TEXT = gzip.decompress((ROOT / "examples/small-chain.export.gz").read_bytes()).decode()
EXCHANGE = "inj14vnmw2wee3xtrsqfvpcqg35jg9v7j2vdpzx0kk"
DUST_ONLY = re.compile("dust|refund-differs|creates-quote|rounding-drift")


def edited(*changes):
    export = json.loads(TEXT)
    for change in changes:
        change(export["app_state"])
    return json.dumps(export, indent=1)


def audit(dexspec, tmp_path, content, *options):
    path = tmp_path / "é xport.json"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return dexspec("audit", *options, path)


def reported(dexspec, tmp_path, content, *options):
    return json.loads(audit(dexspec, tmp_path, content, "--json", *options).stdout)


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


def with_huge_nonces(state):
    for entry in state["exchange"]["subaccount_trade_nonces"]:
        entry["subaccount_trade_nonce"]["nonce"] = 2**32 - 1


def with_the_finest_ticks(state):
    for kind in ["spot_markets", "derivative_markets", "binary_options_markets"]:
        for market in state["exchange"][kind]:
            market["min_quantity_tick_size"] = market["min_price_tick_size"] = "0.000000000000001"


@pytest.mark.parametrize("invariant", ["coins_back_deposits", "holds_match_orders"])
def test_huge_nonces_hide_no_unit(dexspec, tmp_path, invariant):
    changes = [with_huge_nonces, with_the_finest_ticks]
    assert reported(dexspec, tmp_path, edited(*changes))["coarse_dust"] == {}
    report = reported(dexspec, tmp_path, edited(*changes, CORRUPTIONS[invariant]))
    assert [v["invariant"] for v in report["violations"]] == [invariant]


@pytest.mark.parametrize("nonce", [0, 10**9])
def test_a_deposit_has_only_its_own_dust(dexspec, tmp_path, nonce):
    def add_deposit(state):
        owner = {"subaccount_id": "0x" + "ab" * 32}
        deposit = {"available_balance": "0", "total_balance": "0.001"}
        state["exchange"]["balances"].append(owner | {"denom": "usdt", "deposits": deposit})
        state["exchange"]["subaccount_trade_nonces"].append(
            owner | {"subaccount_trade_nonce": {"nonce": nonce}}
        )

    report = reported(dexspec, tmp_path, edited(with_huge_nonces, gift(1), add_deposit))
    assert [v["invariant"] for v in report["violations"]] == (
        [] if nonce else ["holds_match_orders"]
    )


def test_dust_of_a_whole_unit_is_reported(dexspec, tmp_path):
    def with_18_decimals(state):
        state["exchange"]["spot_markets"][0]["quote_decimals"] = 18

    assert "dust:" not in audit(dexspec, tmp_path, TEXT).stdout
    units = reported(dexspec, tmp_path, edited(with_18_decimals))["coarse_dust"]["usdt"]
    line = f"\ndust: rounding could hide up to {units} chain units of usdt\n"
    assert int(units) > 1 and line in audit(dexspec, tmp_path, edited(with_18_decimals)).stdout


@pytest.mark.parametrize("command", ["run", "check"])
def test_traces_report_dust_of_a_whole_unit_once(dexspec, command):
    fine = "conformance/spot/auction-worked-example.jsonl.gz"
    coarse = [
        "conformance/derivative-orders/division-by-zero.jsonl.gz",
        "conformance/conditional-orders/limit-trigger-failures.jsonl.gz",
    ]
    assert "dust:" not in dexspec(command, fine).stdout
    report = json.loads(dexspec(command, "--json", fine, *coarse).stdout)
    bounds = {t["path"]: t["coarse_dust"]["usdt"] for t in report["traces"] if "coarse_dust" in t}
    assert sorted(bounds) == sorted(coarse)
    worst = max(bounds, key=lambda path: int(bounds[path]))
    assert report["coarse_dust"] == {"usdt": bounds[worst]}
    assert re.findall("dust:.*", dexspec(command, "--quiet", fine, *coarse).stdout) == [
        f"dust: rounding could hide up to {bounds[worst]} chain units of usdt, in {worst}"
    ]


def recording(name):
    text = gzip.decompress((ROOT / f"conformance/{name}.jsonl.gz").read_bytes())
    return [json.loads(line) for line in text.splitlines()]


def broken_in(dexspec, lines):
    result = dexspec("check", "--json", "-", input="\n".join(map(json.dumps, lines)))
    return {v["invariant"] for v in json.loads(result.stdout)["traces"][0]["violations"]}


@pytest.mark.parametrize("missing", [0, 1])
def test_huge_nonces_in_a_genesis_hide_no_unit(dexspec, missing):
    genesis = recording("genesis/positions")[0]["genesis"]
    genesis["exchange"]["subaccount_trade_nonces"] = [
        {"subaccount_id": f"0x{number:064x}", "subaccount_trade_nonce": {"nonce": 2**32 - 1}}
        for number in range(1, 1000)
    ]
    coins = genesis["bank"][EXCHANGE]
    coins["usdt"] = str(int(coins["usdt"]) - missing)
    header = dexspec("fill", "-", input=json.dumps({"dexspec_trace": 1, "genesis": genesis})).stdout
    assert broken_in(dexspec, [json.loads(header)]) == (
        {"coins_back_deposits"} if missing else set()
    )


def test_the_dust_of_others_excuses_no_available_balance(dexspec):
    lines = recording("accounts/largest-price-sorts-early")
    assert broken_in(dexspec, lines) == set()
    deposit = {"available_balance": "0.000001", "total_balance": "0"}
    lines[-1]["expect"]["state"][f"balances/0x{'ab' * 32}/usdt"] = deposit
    assert "available_within_total" in broken_in(dexspec, lines)


def gift(amount, denom="usdt"):
    """Mints coins for the exchange's account."""

    def change(state):
        account = next(a for a in state["bank"]["balances"] if a["address"] == EXCHANGE)
        for coins in [account["coins"], state["bank"]["supply"]]:
            if all(coin["denom"] != denom for coin in coins):
                coins.append({"denom": denom, "amount": "0"})
            coin = next(coin for coin in coins if coin["denom"] == denom)
            coin["amount"] = str(int(coin["amount"]) + amount)

    return change


# The positions are gone, and 332.3322 of the exchange's 300253.547214 USDT stay behind.
STRANDED = edited(lambda state: state["exchange"]["positions"].clear())


def test_a_large_surplus_is_shown_and_passes(dexspec, tmp_path):
    result = audit(dexspec, tmp_path, STRANDED)
    words = "332.3322 tokens of usdt, 0.1106% of the exchange's coins"
    assert (result.returncode, result.stdout.count(words)) == (0, 2)
    assert result.stdout.splitlines()[-2] == "LARGE SURPLUS: " + words
    assert "SURPLUS" not in audit(dexspec, tmp_path, edited(gift(999_999))).stdout


def test_large_surpluses_are_sorted_by_share(dexspec, tmp_path):
    content = edited(gift(10**6), gift(7, "zloty"))
    assert reported(dexspec, tmp_path, content)["large_surpluses"] == [
        {"denom": "zloty", "units": "7", "percent": "100"},
        {"denom": "usdt", "units": "1000000", "tokens": "1", "percent": "0.0003"},
    ]
    last = "7 chain units of zloty, 100% of the exchange's coins, and 1 other denom"
    assert last in audit(dexspec, tmp_path, content).stdout


LIMITS = {
    "0": 1,
    "332332199": 1,
    "332332200": 0,
    "332_332_200": 0,
    "usdt=332332199": 1,
    "usdt=332332200": 0,
    "332332199usdt": 1,
    "332332200usdt": 0,
    "atom=332332200": 1,
    "atom = 0, 332332200 usdt": 0,
    "usdt=0,100%": 1,
    "0.11%": 1,
    "0.111%": 0,
    "0,usdt=0.111%": 0,
}


@pytest.mark.parametrize("limits", LIMITS)
def test_max_surplus(dexspec, tmp_path, limits):
    assert audit(dexspec, tmp_path, TEXT, "--max-surplus", limits).returncode == 0
    result = audit(dexspec, tmp_path, STRANDED, "--max-surplus", limits)
    assert (result.returncode, result.stderr) == (LIMITS[limits], "")
    assert ("FAIL" if result.returncode else "PASS") + " --max-surplus\n" in result.stdout


def test_max_surplus_allows_dust_but_no_unit(dexspec, tmp_path):
    def lose_dust(state):
        deposit = usdt_deposit(state)
        for field in deposit:
            deposit[field] = str(Decimal(deposit[field]) - Decimal("1e-12"))

    assert audit(dexspec, tmp_path, edited(lose_dust), "--max-surplus", "0").returncode == 0
    report = reported(dexspec, tmp_path, edited(gift(1)), "--max-surplus", "0")
    assert (report["status"], report["surplus_gate"]["status"]) == ("failed", "failed")
    [excess] = report["surplus_gate"]["excesses"]
    assert (excess["denom"], excess["amount"], excess["limit"]) == ("usdt", "1", "0")


@pytest.mark.parametrize(
    "limits",
    ["", "-1", "lots", "1e18", "101%", "%", "usdt=", "=5", "usdt=-1", "usdt=1=2", "5,", "1,2"]
    + ["usdt=1,000", "usdt=1,2usdt", "1.2.3", "9" * 200],
)
def test_a_bad_limit_is_refused(dexspec, tmp_path, limits):
    result = audit(dexspec, tmp_path, TEXT, "--max-surplus", limits)
    assert (result.returncode, result.stdout) == (2, "")
    assert "--max-surplus cannot take" in result.stderr


def test_a_misspelt_denom_loosens_nothing(dexspec, tmp_path):
    result = audit(dexspec, tmp_path, STRANDED, "--max-surplus", "usdtt=100%")
    assert result.returncode == 1
    assert 'did you mean "usdt"' in result.stderr


def against(dexspec, tmp_path, older, newer, *options):
    baseline = tmp_path / "older.json"
    baseline.write_text(older)
    return audit(dexspec, tmp_path, newer, "--baseline", baseline, *options)


BASELINES = {
    "itself": (STRANDED, STRANDED, [], []),
    "grown": (TEXT, STRANDED, [], ["332332200"]),
    "fallen": (STRANDED, TEXT, [], ["-332332200"]),
    "one unit": (edited(gift(5)), edited(gift(6)), [], ["1"]),
    "a new denom": (TEXT, edited(gift(7, "zloty")), [], ["7"]),
    "a denom that is gone": (edited(gift(7, "zloty")), TEXT, [], ["-7"]),
    "within the limit": (edited(gift(50)), edited(gift(60)), ["--max-surplus", "10"], []),
    "beyond the limit": (edited(gift(60)), edited(gift(50)), ["--max-surplus", "9"], ["-10"]),
}


@pytest.mark.parametrize("case", BASELINES)
def test_baseline(dexspec, tmp_path, case):
    older, newer, options, amounts = BASELINES[case]
    result = against(dexspec, tmp_path, older, newer, "--json", *options)
    assert (result.returncode, result.stderr) == (len(amounts), "")
    assert [e["amount"] for e in json.loads(result.stdout)["surplus_gate"]["excesses"]] == amounts


DOUBTFUL = {
    "another chain": TEXT.replace("injective-777", "injective-1"),
    "the newer export": json.dumps(json.loads(TEXT) | {"initial_height": 100}),
    "itself has 1 violation": edited(CORRUPTIONS["holds_match_orders"]),
}


@pytest.mark.parametrize("warning", DOUBTFUL)
def test_a_doubtful_baseline_gets_a_warning(dexspec, tmp_path, warning):
    result = against(dexspec, tmp_path, DOUBTFUL[warning], TEXT, "--json")
    [listed] = json.loads(result.stdout)["warnings"]
    assert result.returncode == 0 and warning in listed and listed in result.stderr


def test_a_bad_baseline_is_refused(dexspec, tmp_path):
    for result, message in [
        (against(dexspec, tmp_path, "{}", TEXT), "older.json"),
        (audit(dexspec, tmp_path, TEXT, "--baseline", tmp_path / "absent"), "absent"),
        (audit(dexspec, tmp_path, TEXT, "--baseline", ""), "needs the name"),
        (dexspec("audit", "--baseline", "-", "-", input=TEXT), "standard input"),
    ]:
        assert (result.returncode, result.stdout) == (2, "")
        assert message in result.stderr


def test_the_gates_on_a_real_chain_with_stranded_margin(dexspec):
    if "DEXSPEC_SHARED" not in os.environ:
        pytest.skip("DEXSPEC_SHARED names no folder of recordings")
    folder = Path(os.environ["DEXSPEC_SHARED"]) / "cases/ordinary"
    healthy, stranded = (folder / f"1.17-export-{name}.json.gz" for name in ["at-35", "stranded"])
    assert "LARGE SURPLUS: 6749.085563 tokens" in dexspec("audit", stranded).stdout
    for gate in [["--max-surplus", "0"], ["--baseline", healthy]]:
        assert [dexspec("audit", *gate, path).returncode for path in [healthy, stranded]] == [0, 1]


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


@pytest.mark.parametrize("command", [["check", "--strict"], ["run", "--strict"]])
def test_each_fault_but_dust_fails(dexspec, faults, command):
    for trace in json.loads(dexspec(*command, "--json", faults).stdout)["traces"]:
        is_dust = DUST_ONLY.search(Path(trace["trace"]).name)
        assert trace["status"] == ("passed" if is_dust else "failed"), trace


def test_check_knows_only_the_premium_fault_without_marks(dexspec):
    traces = json.loads(dexspec("check", "--json", "conformance/faults").stdout)["traces"]
    known = {(trace["status"], name) for trace in traces for name in trace.get("known_faults", ())}
    assert ("passed", "premium_ignores_later_trades") in known
    assert {name for _, name in known} == {"premium_ignores_later_trades"}


@pytest.mark.parametrize("implementation", ["ref", "engine"])
def test_run_names_each_fault(dexspec, faults, implementation):
    result = dexspec("run", "--impl", implementation, "--json", faults)
    assert result.returncode == 0
    for trace in json.loads(result.stdout)["traces"]:
        is_dust = DUST_ONLY.search(Path(trace["trace"]).name)
        assert bool(trace["known_faults"]) != bool(is_dust), trace


@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(288, id="an option that is filled at a new scale"),
        pytest.param(20319, id="a one-sided fill under the cap"),
        pytest.param(20436, id="an order that is displaced and then filled in an auction"),
        pytest.param(20487, id="a fired order that meets wrong counts"),
        pytest.param(21616, id="a grant that is renewed just before a new schedule"),
        pytest.param(21869, id="an order paid from a redemption of the same block"),
    ],
)
def test_a_rare_course_of_events_is_no_finding(dexspec, tmp_path, seed):
    result = dexspec(
        "campaign", "--against", "ref", "--seeds", f"{seed}..{seed}", "--out", tmp_path
    )
    assert result.returncode == 0, result.stdout
