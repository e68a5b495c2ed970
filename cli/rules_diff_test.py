"""`dexspec rules --diff`."""

import json


def difference(dexspec, first, second):
    result = dexspec("rules", "--json", "--diff", first, second)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def names(items, gained=True):
    return {item["name"] for item in items if item["gained"] == gained}


def test_a_release_changes_switches_features_vocabulary_defaults_and_faults(dexspec):
    found = difference(dexspec, "injective-1.18", "injective-1.20")
    assert "closing_conserves_margin" in names(found["switches"])
    assert "screening_follows_walk" not in names(found["switches"])
    assert "liquidation.batch" in names(found["features"])
    assert "blocks.activate-post-only-mode" not in names(found["features"])
    assert "message MsgClaimVoucher" in names(found["vocabulary"])
    assert names(found["vocabulary"], gained=False) == {
        "field Genesis.chainlink",
        "field OracleModuleParams.accept_unverified_chainlink_data_streams_reports",
    }
    assert names(found["defaults"]) == {"inj_auction_max_cap"}
    assert "missing_fee_tier" in names(found["mended_faults"])


def test_the_other_way_round_loses_what_was_gained(dexspec):
    forward = difference(dexspec, "injective-1.17", "injective-1.18")
    backward = difference(dexspec, "injective-1.18", "injective-1.17")
    for part in ("switches", "features", "vocabulary", "mended_faults"):
        assert names(forward[part]) == names(backward[part], gained=False) != set()


def test_each_paragraph_is_marked_with_the_release_that_has_its_switch(dexspec, pytestconfig):
    chapters = "".join(path.read_text() for path in pytestconfig.rootpath.glob("spec/*.md"))
    for earlier, release in [("1.17", "1.18"), ("1.18", "1.20")]:
        switches = difference(dexspec, f"injective-{earlier}", f"injective-{release}")["switches"]
        assert len(switches) == chapters.count(f"*From {release}, `")
        for switch in switches:
            assert f"*From {release}, `{switch['name']}`:*" in chapters


def test_the_text_gives_each_paragraph(dexspec):
    text = dexspec("rules", "--diff", "+half_of_surplus", "+open_interest_floor").stdout
    assert "- half_of_surplus\n    The liquidator's share of a surplus is 0.5" in text
    assert "+ open_interest_floor\n    In `matching.commit`, an open interest" in text
    assert "nothing changes" in dexspec("rules", "--diff", "documents", "documents").stdout


def test_bad_usage_is_explained(dexspec):
    alone = dexspec("rules", "--diff", "injective-1.18")
    assert alone.returncode == 2 and "two rule sets" in alone.stderr
    unknown = dexspec("rules", "--diff", "injective-1.17", "injective-1.19")
    assert unknown.returncode == 2 and "unknown rule set" in unknown.stderr
