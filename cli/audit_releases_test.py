"""`dexspec audit` on the exports of each release, of a fork, and of an unknown node."""

import gzip
import json
import os
import re
from decimal import Decimal
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
FILES = {
    "injective-1.17": "small-chain",
    "injective-1.18": "small-chain-1.18",
    "injective-1.20": "small-chain-1.20",
}
INSURANCE = "vn5fx74ud4cu7tf0pls9u5krxengsdzr"  # The module's address without prefix and checksum.


def export_of(release):
    return json.loads(gzip.decompress((ROOT / f"examples/{FILES[release]}.export.gz").read_bytes()))


def audit(dexspec, export, *options):
    return dexspec("audit", *options, "-", input=json.dumps(export, indent=1))


def reported(dexspec, export, *options):
    return json.loads(audit(dexspec, export, "--json", *options).stdout)


def broken(report):
    return [violation["invariant"] for violation in report["violations"]]


def add(amount, record, *fields):
    for field in fields:
        record[field] = str(Decimal(record[field]) + amount)


def backwards(value):
    if not isinstance(value, dict):
        return value
    return {key: backwards(value[key]) for key in reversed(value)}


def with_byb_prefix(address):
    digits = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"
    body = address[0][4:-6]
    checksum = 1
    for digit in [3, 3, 3, 0, 2, 25, 2, *map(digits.index, body), 0, 0, 0, 0, 0, 0]:
        top, checksum = checksum >> 25, (checksum & 0x1FFFFFF) << 5 ^ digit
        for bit, term in enumerate([0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3]):
            checksum ^= term * (top >> bit & 1)
    return f"byb1{body}" + "".join(
        digits[(checksum ^ 1) >> bits & 31] for bits in range(25, -1, -5)
    )


def forked(export):
    text = re.sub(r"\binj1\w{38,}", with_byb_prefix, json.dumps(export))
    return json.loads(text.replace('"inj"', '"byb"'))


@pytest.mark.parametrize("release", FILES)
def test_each_release_is_found_and_judged(dexspec, release):
    export = export_of(release)
    report = reported(dexspec, export)
    assert (report["status"], report["release"], report["rules"]) == ("passed", release, release)
    assert report["chain"] == {"prefix": "inj", "denom": "inj"}
    assert f"\nrelease: {release} (node {export['app_version']})," in audit(dexspec, export).stdout
    assert reported(dexspec, backwards(export)) == report

    add(1, export["app_state"]["exchange"]["positions"][0]["position"], "margin")
    assert broken(reported(dexspec, export)) == ["coins_back_deposits"]


@pytest.mark.parametrize("version", ["v0.3.0", None, {"major": 3}])
def test_the_fields_decide_the_release(dexspec, version):
    export = export_of("injective-1.18") | {"app_version": version}
    assert reported(dexspec, export)["release"] == "injective-1.18"


def test_rules_override_the_release(dexspec):
    report = reported(dexspec, export_of("injective-1.20"), "--rules", "injective-1.18")
    assert (report["release"], report["rules"]) == ("injective-1.20", "injective-1.18")
    assert "has the fields of injective-1.20" in report["warnings"][0]


@pytest.mark.parametrize("order", [dict, backwards])
@pytest.mark.parametrize("release", FILES)
def test_a_fork_is_found_and_judged(dexspec, release, order):
    export = order(forked(export_of(release)))
    report = reported(dexspec, export)
    assert (report["status"], report["chain"]) == ("passed", {"prefix": "byb", "denom": "byb"})

    add(1, export["app_state"]["insurance"]["insurance_funds"][0], "balance")
    result = audit(dexspec, export)
    assert result.returncode == 1 and f"bank/byb1{INSURANCE}" in result.stdout
    assert "\nprofile: prefix=byb,denom=byb, inferred from the export\n" in result.stdout


def test_without_staking_the_listing_fee_shows_the_denom(dexspec):
    export = forked(export_of("injective-1.20"))
    export["app_state"]["exchange"]["params"]["spot_market_instant_listing_fee"]["denom"] = "fee"
    assert reported(dexspec, export)["chain"]["denom"] == "byb"
    del export["app_state"]["staking"]
    assert reported(dexspec, export)["chain"]["denom"] == "fee"


def test_chain_overrides_the_profile(dexspec):
    export = forked(export_of("injective-1.17"))
    result = audit(dexspec, export, "--chain", "prefix=byb,denom=other")
    assert "\nprofile: prefix=byb,denom=other, from --chain\n" in result.stdout
    result = audit(dexspec, export, "--chain", "prefix=abc")
    assert result.returncode == 2 and "begins with abc1" in result.stderr


def test_two_prefixes_are_refused(dexspec):
    export = export_of("injective-1.20")
    export["app_state"]["insurance"] = forked(export["app_state"]["insurance"])
    result = audit(dexspec, export)
    assert result.returncode == 2 and "insurance.vouchers[0].address" in result.stderr


def newer_export():
    """An export with unknown fields, and how often each occurs."""
    export = export_of("injective-1.20")
    exchange, bank = export["app_state"]["exchange"], export["app_state"]["bank"]
    holders = {
        "bank.balances[]": bank["balances"],
        "bank.balances[].coins[]": bank["balances"][0]["coins"],
        "bank.supply[]": bank["supply"],
        "exchange": [exchange],
        "exchange.params.cross_margin_params": [exchange["params"]["cross_margin_params"]],
        "exchange.balances[].deposits": [entry["deposits"] for entry in exchange["balances"]],
        "exchange.derivative_orderbook[]": exchange["derivative_orderbook"],
        "insurance.vouchers[]": export["app_state"]["insurance"]["vouchers"],
    }
    for records in holders.values():
        for record in records:
            record["novelty"] = {"deep": [1]}
    return export, {f"app_state.{path}.novelty": len(each) for path, each in holders.items()}


def test_all_unknown_fields_are_named_at_once(dexspec):
    export, counts = newer_export()
    result = audit(dexspec, export, "--json")
    assert (result.returncode, result.stdout) == (2, "")
    assert "8 unknown fields" in result.stderr and "--ignore-unknown" in result.stderr
    listed = re.findall(r"^  (\S+): (once|\d+)\b.* on line (\d+)$", result.stderr, re.MULTILINE)
    assert {path: int(count.replace("once", "1")) for path, count, _ in listed} == counts
    lines = json.dumps(export, indent=1).splitlines()
    assert all('"novelty"' in lines[int(line) - 1] for _, _, line in listed)


def test_ignored_fields_are_listed_and_the_rest_is_judged(dexspec):
    export, counts = newer_export()
    report = reported(dexspec, export, "--ignore-unknown")
    assert {field["path"]: field["count"] for field in report["unknown_fields"]} == counts
    assert report | {"unknown_fields": []} == reported(dexspec, export_of("injective-1.20"))
    text = audit(dexspec, export, "--ignore-unknown").stdout
    assert all(f"  {path}: " in text for path in counts)

    add(1, export["app_state"]["exchange"]["balances"][0]["deposits"], "available_balance")
    assert broken(reported(dexspec, export, "--ignore-unknown")) == ["holds_match_orders"]


def test_a_baseline_may_be_of_another_release(dexspec, tmp_path):
    (tmp_path / "baseline.json").write_text(json.dumps(newer_export()[0]))
    options = ["--baseline", tmp_path / "baseline.json", "--ignore-unknown"]
    report = reported(dexspec, export_of("injective-1.18"), *options)
    assert report["surplus_gate"]["status"] == "passed"
    assert sum("the baseline has the unknown field" in line for line in report["warnings"]) == 8


def test_endless_unknown_fields_are_refused(dexspec):
    export = export_of("injective-1.17")
    export["app_state"]["exchange"] |= {f"field_{number}": 0 for number in range(1001)}
    result = audit(dexspec, export, "--ignore-unknown")
    assert result.returncode == 2 and "more than 1000" in result.stderr


def test_a_voucher_must_be_backed(dexspec):
    export = export_of("injective-1.20")
    vouchers = export["app_state"]["insurance"]["vouchers"]
    add(1, vouchers[0]["voucher"], "amount")
    assert broken(reported(dexspec, export)) == ["insurance_funds_are_backed"]
    vouchers.append(vouchers[0])
    assert "same key as vouchers[0]" in audit(dexspec, export).stderr


def test_cross_margin_is_named_and_not_checked(dexspec):
    export = export_of("injective-1.20")
    exchange = export["app_state"]["exchange"]
    crossed = exchange["positions"][0]["subaccount_id"]
    deposit = next(b["deposits"] for b in exchange["balances"] if b["subaccount_id"] == crossed)
    deposit["available_balance"] = deposit["total_balance"]
    assert broken(reported(dexspec, export)) == ["holds_match_orders"]

    profile = {"mode": "RISK_MODE_CROSS", "reservation_policy": "RESERVATION_POLICY_FULL_HOLD"}
    exchange["subaccount_risk_profiles"] = [{"subaccount_id": crossed, "risk_profile": profile}]
    report = reported(dexspec, export)
    assert (broken(report), report["cross_margin_subaccounts"]) == ([], [crossed])
    assert not {"holds_match_orders", "available_within_total"} & set(report["checked"])
    assert f"1 subaccount in cross margin mode\n  {crossed}\n" in audit(dexspec, export).stdout


def test_a_real_fork(dexspec):
    if "DEXSPEC_SHARED" not in os.environ:
        pytest.skip("DEXSPEC_SHARED names no folder of recordings")
    path = Path(os.environ["DEXSPEC_SHARED"]) / "cases/fork/random-incentives-13.export.json.gz"
    report = json.loads(dexspec("audit", "--json", path).stdout)
    assert (report["status"], report["chain"]) == ("passed", {"prefix": "byb", "denom": "byb"})
