"""The closing line never shows a skip, a crash or a build error as a pass."""

import json
import sys

from tools import count_tests

PASS = "<testcase/>"
FAIL = "<testcase><failure/></testcase>"
SKIP = "<testcase><skipped/></testcase>"
DISABLED = '<testcase status="notrun"/>'


def close(folder, monkeypatch, capsys, cases, target="PASSED", bazel="0", pytest="0"):
    report = folder / "a test.xml"
    report.write_text(f"<testsuite>{cases}</testsuite>")
    outputs = [{"name": "test.xml", "uri": report.as_uri()}]
    events = folder / "events.json"
    events.write_text(json.dumps({"testResult": {"status": target, "testActionOutput": outputs}}))
    arguments = ["--bazel", str(events), bazel, "--pytest", str(folder / "absent.xml"), pytest]
    monkeypatch.setattr(sys, "argv", ["count_tests", *arguments])
    return count_tests.main(), capsys.readouterr().out.strip()


def test_counts_cases_and_keeps_skips_apart(tmp_path, monkeypatch, capsys):
    closed = close(tmp_path, monkeypatch, capsys, PASS + PASS + SKIP + DISABLED)
    assert closed == (0, "2 passed, 0 failed, 2 skipped")


def test_a_failed_case_counts_once(tmp_path, monkeypatch, capsys):
    closed = close(tmp_path, monkeypatch, capsys, PASS + FAIL, target="FAILED", bazel="3")
    assert closed == (1, "1 passed, 1 failed")


def test_a_failure_outside_any_case_still_fails(tmp_path, monkeypatch, capsys):
    for failure in ({"target": "TIMEOUT"}, {"bazel": "1"}, {"pytest": "2"}):
        assert close(tmp_path, monkeypatch, capsys, PASS, **failure) == (1, "1 passed, 1 failed")


def test_running_nothing_is_no_success(tmp_path, monkeypatch, capsys):
    assert close(tmp_path, monkeypatch, capsys, "") == (1, "0 passed, 0 failed")
