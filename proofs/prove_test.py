"""`dexspec prove`, as a user runs it."""

import json
import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
QUICK = "insurance_covers_the_deficit"


def report(dexspec, *arguments, status=0):
    result = dexspec("prove", "--json", *arguments)
    assert result.returncode == status, result.stderr
    return json.loads(result.stdout)


def test_every_proof_holds_and_the_readme_states_it(dexspec):
    found = report(dexspec)
    readme = (HERE / "README.md").read_text(encoding="utf-8")
    rows = [
        f"| `{proof['name']}` | {proof['claim']} | {proof['bounds']} | {proof['control_claim']} |"
        for proof in found["proofs"]
    ]
    assert re.findall(r"^\| `.*", readme.split("\n## Claims\n")[1], re.MULTILINE) == rows
    for proof in found["proofs"]:
        assert (proof["result"], proof["control"]) == ("proved", "refuted")
    for refutation in found["refutations"]:
        assert (refutation["result"], refutation["replays"]) == ("refuted", True)
        assert f"| `{refutation['name']}` | {refutation['claim']} |" in readme
        assert f"\n| `{refutation['holds_instead']}` |" in readme


def test_names_and_areas_select(dexspec):
    found = report(dexspec, "--list", QUICK, "balance-runs", "demolition_is_final")
    assert [proof["name"] for proof in found["proofs"]] == [
        QUICK,
        "balances_are_conserved",
        "holds_match_the_orders",
    ]
    assert [entry["name"] for entry in found["refutations"]] == ["demolition_is_final"]


@pytest.mark.parametrize("depth", [1, 6])
def test_depth_sets_the_steps(dexspec, depth):
    for proof in report(dexspec, "status-runs", "--depth", str(depth))["proofs"]:
        assert proof["bounds"].startswith(f"up to {depth} step")


def test_an_exhausted_limit_is_a_failure(dexspec):
    (proof,) = report(dexspec, "engine_sum", "--resource-limit", "50000", status=1)["proofs"]
    assert proof["result"] == "unknown"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["funding_is_caped"], 'did you mean "funding_is_capped"'),
        (["--depth", "0"], "--depth"),
        (["--smt2", str(HERE / "README.md" / "queries")], "README.md"),
    ],
)
def test_bad_usage(dexspec, arguments, message):
    result = dexspec("prove", *arguments)
    assert result.returncode == 2
    assert message in result.stderr


def test_exported_queries_get_their_stated_answers_from_z3(dexspec, tmp_path):
    report(dexspec, QUICK, "engine_range_test", "discount_never_raises_a_rate", "--smt2", tmp_path)
    answers = set()
    for query in tmp_path.iterdir():
        answer = subprocess.run(["z3", query], capture_output=True, text=True, check=True).stdout
        assert f"(set-info :status {answer.strip()})" in query.read_text()
        answers.add(answer.strip())
    assert answers == {"sat", "unsat"}


@pytest.mark.parametrize("implementation", ["ref", "engine"])
def test_the_recorded_counterexamples_replay(dexspec, implementation):
    result = dexspec("run", "--impl", implementation, HERE / "counterexamples")
    assert result.returncode == 0, result.stdout


def test_each_refutation_has_a_recording(dexspec, tmp_path):
    report(dexspec, "refutations", "--traces", tmp_path)
    recorded = {path.name for path in (HERE / "counterexamples").iterdir()}
    assert {path.name for path in tmp_path.iterdir()} == recorded
