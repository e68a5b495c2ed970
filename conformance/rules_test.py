"""The chapters of spec/, the marks in ref/ and the recorded traces name the same rules."""

import json
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
RULE = r"[a-z][a-z0-9]*\.[a-z-]+"
FILE_ENDINGS = (".h", ".cc", ".md", ".py")


def found_in(files, pattern):
    return [
        (file, rule)
        for file in sorted(files)
        for rule in re.findall(pattern, file.read_text(encoding="utf-8"), re.MULTILINE)
    ]


def complaints(root, reached):
    chapters = list((root / "spec").glob("*.md"))
    code = [file for file in (root / "ref").rglob("*") if file.suffix in (".h", ".cc")]
    headings = found_in(chapters, rf"^### `({RULE})` ")
    written = Counter(rule for _, rule in headings)
    marked = {rule for _, rule in found_in(code, r'\brule\("([^"]*)"\)')}
    areas = {rule.split(".")[0] for rule in written}
    cited = {
        rule
        for _, rule in found_in(chapters, rf"`({RULE})`")
        if rule.split(".")[0] in areas and not rule.endswith(FILE_ENDINGS)
    }
    offenders = {
        "is not in the specification": marked - set(written),
        "is not in the model": set(written) - marked,
        "is reached by no trace": marked - reached,
        "has two headings": {rule for rule, count in written.items() if count > 1},
        "is in the wrong chapter": {r for file, r in headings if file.stem != r.split(".")[0]},
        "is cited but does not exist": cited - set(written),
    }
    return [f"{rule} {problem}" for problem, rules in offenders.items() for rule in sorted(rules)]


def reached_by(dexspec, *traces):
    result = dexspec("conform", "--against", "engine", "--json", *traces)
    assert result.stdout, result.stderr
    scores = json.loads(result.stdout)["rules"]
    return {rule for rule, counts in scores.items() if counts["passed"] > 0}


@pytest.fixture(scope="module")
def reached(dexspec):
    """By the short recordings alone: in a long random one, nobody would find the rule."""
    traces = sorted(ROOT.glob("conformance/*/*.jsonl*"))
    short = [trace for trace in traces if trace.parent.name not in ("random", "documents")]
    return reached_by(dexspec, *short)


def test_every_rule_is_written_marked_and_reached(reached):
    assert len(reached) > 200
    assert complaints(ROOT, reached) == []


@pytest.mark.parametrize(
    ("file", "addition", "complaint"),
    [
        ("spec/spot.md", "### `spot.planted` Title", "spot.planted is not in the model"),
        ("ref/block.cc", 'state.rule("spot.planted");', "spot.planted is not in the specification"),
        ("ref/block.cc", 'state.rule("spot.planted");', "spot.planted is reached by no trace"),
        ("spec/spot.md", "### `spot.auction` Again", "spot.auction has two headings"),
        ("spec/fees.md", "### `spot.planted` Title", "spot.planted is in the wrong chapter"),
        ("spec/sources.md", "See `spot.planted`.", "spot.planted is cited but does not exist"),
    ],
)
def test_a_planted_error_is_reported(reached, tmp_path, file, addition, complaint):
    for folder in ("spec", "ref"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    with (tmp_path / file).open("a", encoding="utf-8") as changed:
        changed.write(addition + "\n")
    assert complaint in complaints(tmp_path, reached)


def test_a_rule_is_reached_only_by_a_trace_that_uses_it(dexspec):
    reported = complaints(ROOT, reached_by(dexspec, "conformance/worked-examples/funding.jsonl"))
    assert "spot.auction is reached by no trace" in reported
    assert "funding.hourly is reached by no trace" not in reported
