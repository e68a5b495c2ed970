"""Chain profiles and releases: `--chain`, translation, and the choice of the suite."""

import gzip
import json
import re

import pytest

from cli.test_adapters import AUCTION, DEPOSITS, ROOT, SERVE, WRONG_FEE

BYB = ("--chain", "prefix=byb,denom=byb")
FORK = ROOT / "conformance/fork/spot.jsonl.gz"
BY_HAND = ROOT / "examples/by-hand.json"
TRADER = "byb1peyhmng3nw2f7uc6fahs4z9yj8fdcc26mk08x8"
INJECTIVE = re.compile(r'\binj(valoper)?1[a-z0-9]{38}|"inj"', re.IGNORECASE)

# The transactions, as (height, index), that get another code on the chain `byb`.
EXPLAINED = {
    # To stay out of order the two coins change places, so the unset amount is met first.
    "environment/unsorted-coins-with-unset-amount": [(2, 0)],
    # Hashes break a tie the other way, so another order fills, and the one to cancel is gone.
    "random/binary-1": [(31, 10)],
    "random/binary-3": [(58, 0)],
}


def parse(text):
    return [json.loads(line) for line in text.split("\n") if line]


def load(path):
    return parse((gzip.decompress if path.suffix == ".gz" else bytes)(path.read_bytes()).decode())


def text_of(*lines):
    return "".join(json.dumps(line) + "\n" for line in lines)


def deposit(denom="byb"):
    return {
        "@type": "/injective.exchange.v2.MsgDeposit",
        "sender": TRADER,
        "subaccount_id": "1",
        "amount": {"denom": denom, "amount": "5"},
    }


def outcomes(lines):
    """Each transaction's code, and whether each cancellation in a batch found its order."""
    return {
        (line["height"], index): (
            result["code"],
            [
                flags
                for response in result.get("responses", [])
                for name, flags in response.items()
                if name.endswith("success")
            ],
        )
        for line in lines[1:]
        for index, result in enumerate(line["expect"].get("txs", []))
    }


def test_the_translated_suite_keeps_its_codes(dexspec):
    changed, transactions, new_hashes = {}, 0, 0
    for path in sorted(ROOT.glob("conformance/*/*.jsonl*")):
        if path.parent.name == "fork" or path.parent.name.startswith("injective-"):
            continue
        done = dexspec("fill", path, "--impl", "engine", *BYB)
        assert done.returncode == 0, done.stderr
        original, translated = load(path), parse(done.stdout)
        before, after = outcomes(original), outcomes(translated)
        assert before.keys() == after.keys(), path
        if places := [place for place in before if before[place] != after[place]]:
            changed[f"{path.parent.name}/{path.name.split('.')[0]}"] = places
        transactions += len(before)
        new_hashes += sum(
            message.get("order_hash", "") != other.get("order_hash", "")
            for line, other_line in zip(original[1:], translated[1:], strict=True)
            for messages, others in zip(line["txs"], other_line["txs"], strict=True)
            for message, other in zip(messages, others, strict=True)
        )
    assert changed == EXPLAINED
    assert transactions > 19_000
    assert new_hashes > 100


def test_a_translation_there_and_back_is_the_trace_itself(dexspec):
    there = dexspec("fill", FORK, "--chain", "prefix=inj").stdout
    assert "byb" not in there.replace("on a fork", "")
    assert dexspec("fill", "-", *BYB, input=there).stdout == dexspec("fill", FORK).stdout


def test_a_trace_of_the_chosen_chain_keeps_its_recording(dexspec, tmp_path):
    header, *blocks = load(FORK)
    del header["chain"]
    unnamed = tmp_path / "unnamed.jsonl"
    unnamed.write_text(text_of(header, *blocks))
    for command in "run", "check":
        report = json.loads(dexspec(command, "--json", FORK, unnamed, *BYB).stdout)
        assert report["passed"] == 2
    assert json.loads(dexspec("run", "--json", unnamed, *BYB).stdout)["compared"]["events"] > 0
    done = dexspec("run", unnamed)
    assert done.returncode == 2
    assert re.search(r'unnamed.jsonl:1: genesis.*add "chain".*--chain prefix=byb', done.stderr)


def test_a_trace_of_another_chain_loses_its_recording(dexspec):
    report = json.loads(dexspec("run", "--json", AUCTION, *BYB).stdout)
    assert (report["passed"], report["traces"][0]["compared"]) == (1, 0)
    done = dexspec("check", AUCTION, *BYB)
    assert (done.returncode, "cannot be translated" in done.stderr) == (2, True)


def test_a_ready_made_genesis_leaves_the_blocks_to_show_the_prefix(dexspec, tmp_path):
    path = tmp_path / "t.jsonl"
    header = {"dexspec_trace": 1, "genesis": "funded"}
    path.write_text(text_of(header, {}, {"txs": [[deposit()]]}))
    assert parse(dexspec("fill", path, *BYB).stdout)[2]["expect"]["txs"][0]["code"] == 0
    done = dexspec("fill", path)
    assert (done.returncode, "t.jsonl:3: txs: " in done.stderr) == (2, True)
    assert "--chain prefix=byb" in done.stderr
    refusal = {"txs": [[deposit()]], "expect": {"txs": [{"code": 7}]}}
    assert dexspec("run", "--partial", "-", input=text_of(header, refusal)).returncode == 0


@pytest.mark.parametrize("rules", ["injective-1.17", "injective-1.18", "injective-1.20"])
@pytest.mark.parametrize("genesis", ["standard", "funded"])
def test_a_ready_made_genesis_follows_the_header(dexspec, genesis, rules):
    chain = {"prefix": "byb", "denom": "ubyb"}
    header = {"dexspec_trace": 1, "rules": rules, "chain": chain, "genesis": genesis}
    filled = dexspec("fill", "-", input=text_of(header, {"txs": [[deposit("ubyb")]]})).stdout
    assert parse(filled)[1]["expect"]["txs"][0]["code"] == 0
    assert not INJECTIVE.search(filled)
    assert dexspec("run", "--impl", "engine", "-", input=filled).returncode == 0


@pytest.mark.parametrize(("trace", "options"), [(FORK, ()), (AUCTION, BYB)])
def test_every_report_speaks_of_the_fork(dexspec, tmp_path, trace, options):
    page = tmp_path / "page.html"
    for command, status, shown in [
        (["explain", trace, "bank"], 0, "bank/byb1"),
        (["explain", trace, "params", "--json"], 0, '"denom":"byb"'),
        (["market", trace, "--account", TRADER, "--json"], 0, '"trades"'),
        (["shrink", trace, "--against", WRONG_FEE, "--time", "1s"], 0, '"sender":"byb1'),
        (["conform", trace, "--against", WRONG_FEE, "--html", page], 1, "trades[0].fee"),
    ]:
        done = dexspec(*command, *options)
        assert (done.returncode, shown in done.stdout) == (status, True), done.stderr
        assert not INJECTIVE.search(done.stdout + done.stderr), command
    assert " ".join(options) in done.stdout.partition("reproduce:")[2].replace("'", "")
    assert "<svg" in page.read_text()
    assert not INJECTIVE.search(page.read_text())


def test_a_server_for_one_chain_runs_no_other(dexspec):
    ready_made = {"dexspec_trace": 1, "genesis": "funded"}
    injective = load(DEPOSITS / "refusals.jsonl.gz")[0]
    requests = text_of(ready_made, injective, ready_made | {"chain": {"prefix": "byb"}})
    served, *others = parse(dexspec("serve", *BYB, input=requests).stdout)
    assert f"bank/{TRADER}/byb" in served["state"]
    assert others == [{"unsupported": "this server runs only the chain prefix=byb,denom=byb"}] * 2


def test_a_malformed_chain_is_a_usage_error(dexspec):
    for chain, words in ("prefx=a", 'did you mean "prefix"'), ("prefix=A", "lower-case"):
        done = dexspec("run", AUCTION, "--chain", chain)
        assert (done.returncode, words in done.stderr) == (2, True)


def test_the_suite_goes_by_release_and_chain(dexspec, tmp_path, monkeypatch):
    areas = {name: ("--rules", name) for name in ("documents", "injective-1.18", "injective-1.20")}
    for area, options in (areas | {"plain": (), "fork": BYB}).items():
        (tmp_path / "conformance" / area).mkdir(parents=True)
        dexspec("fill", BY_HAND, *options, "-o", tmp_path / "conformance" / area / "t.jsonl")
    monkeypatch.setenv("DEXSPEC_DATA", str(tmp_path))

    def chosen(*options):
        report = json.loads(dexspec("conform", "--json", "--against", SERVE, *options).stdout)
        assert report["passed"] == len(report["areas"])
        return sorted(report["areas"])

    assert chosen() == chosen("--rules", "injective-1.17") == ["plain"]
    assert chosen("--rules", "documents") == ["documents", "plain"]
    assert chosen("--rules", "injective-1.18") == ["injective-1.18", "plain"]
    assert chosen("--rules", "injective-1.20") == ["injective-1.20", "plain"]
    assert chosen(*BYB) == ["fork", "plain"]
    assert chosen("--chain", "prefix=other") == ["plain"]


def test_other_rules_bring_their_defaults_on_every_path(dexspec, tmp_path):
    rules = ("--rules", "injective-1.20")
    request = text_of({"dexspec_trace": 1, "genesis": "standard"})
    explained = json.loads(dexspec("explain", AUCTION, "params", "--json", *rules).stdout)
    shrunk = dexspec("shrink", AUCTION, "--against", WRONG_FEE, "--time", "1s", *rules).stdout
    for params in (
        explained["changes"][0]["after"],
        parse(shrunk)[0]["expect"]["state"]["params"],
        parse(dexspec("fill", AUCTION, *rules).stdout)[0]["expect"]["state"]["params"],
        json.loads(dexspec("serve", *rules, input=request).stdout)["state"]["params"],
    ):
        assert params["inj_auction_max_cap"] == "0"
        assert params["white_knight_liquidator_reward_share_rate"] == "0.500000000000000000"
    later = tmp_path / "later.jsonl"
    params = {"white_knight_liquidator_reward_share_rate": "0.6"}
    later.write_text(text_of({"dexspec_trace": 1, "genesis": {"exchange": {"params": params}}}))
    assert [dexspec("market", later, *each).returncode for each in ((), rules)] == [1, 0]
