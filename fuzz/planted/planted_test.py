"""The patches still fit the code, and the report does not flatter."""

import shutil

from fuzz.planted.faults import ROOT, all_faults
from fuzz.planted.layers import Outcome
from fuzz.planted.trial import report

CAUGHT, MISSED = Outcome(True, 1, 0.0, "cause"), Outcome(False, 9, 0.0, "")


def test_every_patch_applies_and_is_taken_out_again(tmp_path):
    assert len(all_faults()) >= 60
    for folder in ("ref", "engine"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for fault in all_faults():
        original = (ROOT / fault.file).read_text()
        with fault.planted_in(tmp_path):
            assert (tmp_path / fault.file).read_text() != original, fault.name
        assert (tmp_path / fault.file).read_text() == original


def test_the_report_fails_on_a_survivor_or_on_leaning_on_the_suite():
    results = {str(index): {"differential": CAUGHT} for index in range(19)}
    only_suite = {"suite": CAUGHT, "differential": MISSED}
    assert report(results | {"a": only_suite})
    assert not report(results | {"a": only_suite, "b": only_suite})
    assert not report(results | {"a": {"suite": MISSED}})
