"""Counts the test cases of a Bazel run and a pytest run, and prints the closing line."""

import argparse
import json
import sys
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlparse
from xml.etree import ElementTree

Outcomes = Counter[str]


def outcome_of(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    if case.find("skipped") is not None or case.get("status") == "notrun":
        return "skipped"
    return "passed"


def count_report(report: Path) -> Outcomes:
    """The cases of a JUnit XML file. A runner that died may have left none, or half of one."""
    try:
        return Counter(map(outcome_of, ElementTree.parse(report).iter("testcase")))
    except (OSError, ElementTree.ParseError):
        return Counter()


def with_verdict(outcomes: Outcomes, succeeded: bool) -> Outcomes:
    """A crash, a timeout or a build error fails no case of its own, so it counts as one."""
    if succeeded or outcomes["failed"]:
        return outcomes
    return outcomes + Counter(failed=1)


def count_bazel(events: Path) -> Outcomes:
    """The cases that Bazel's build event file tells of, cached ones included."""
    outcomes: Outcomes = Counter()
    for line in events.read_text().splitlines() if events.exists() else []:
        result = json.loads(line).get("testResult")
        if result is None:
            continue
        cases: Outcomes = Counter()
        for output in result.get("testActionOutput", []):
            if output["name"] == "test.xml":
                cases += count_report(Path(unquote(urlparse(output["uri"]).path)))
        outcomes += with_verdict(cases, result.get("status") == "PASSED")
    return outcomes


def closing_line(outcomes: Outcomes) -> str:
    skipped = f", {outcomes['skipped']} skipped" if outcomes["skipped"] else ""
    return f"{outcomes['passed']} passed, {outcomes['failed']} failed{skipped}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bazel", nargs=2, metavar=("EVENTS", "STATUS"), required=True)
    parser.add_argument("--pytest", nargs=2, metavar=("REPORT", "STATUS"), required=True)
    arguments = parser.parse_args()
    events, bazel_status = arguments.bazel
    report, pytest_status = arguments.pytest

    outcomes = with_verdict(count_bazel(Path(events)), bazel_status == "0")
    outcomes += with_verdict(count_report(Path(report)), pytest_status == "0")
    print(closing_line(outcomes))
    return 1 if outcomes["failed"] or not outcomes["passed"] else 0


if __name__ == "__main__":
    sys.exit(main())
