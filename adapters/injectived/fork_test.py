"""Which traces a binary takes, and the genesis that it gets. A script stands in for a fork."""

import json
from collections import defaultdict

import pytest
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, utils

from adapters.injectived import fit, genesis, releases
from adapters.injectived.accounts import ORDER, Profile, account, keccak256
from adapters.injectived.binary import Binary
from adapters.injectived.protocol import Unsupported

BYB = Profile("byb", "byb")
FIRST_ACCOUNT = "byb15kh2qfsx47h7fagtz3cvwdc9vm8a8tptkkmpv3"
ADDED_BY_1_18 = "deprecated_enforced_restrictions_contracts"


def default_genesis(version, *parameters):
    fee = {"spot_market_instant_listing_fee": {"denom": "byb"}}
    exchange = {"params": dict.fromkeys(parameters) | fee}
    return {"app_version": version, "app_state": {"exchange": exchange}}


@pytest.fixture
def fork(tmp_path):
    (tmp_path / "bybd").write_text(f"""#!/bin/sh
        [ "$1" = keys ] && exec echo '{{"formats": ["byb1qqqq", "bybpub1qqqq"]}}'
        [ "$4" = byb-1 ] && mkdir "$HOME/config" || exit 1
        echo '{json.dumps(default_genesis("v3.0.0", ADDED_BY_1_18))}' >"$HOME/config/genesis.json"
    """)
    (tmp_path / "bybd").chmod(0o755)
    return Binary(tmp_path / "bybd", "byb-1")


@pytest.mark.parametrize(
    ("rules", "release"),
    [(None, (1, 17)), ("+a", (1, 17)), ("injective-1.17,+a", (1, 17)), ("injective-1.18", (1, 18))],
)
def test_a_fork_takes_its_own_chain_and_rules_up_to_its_release(fork, rules, release):
    assert fit.check(fork, {"rules": rules, "chain": BYB._asdict()}) == release


@pytest.mark.parametrize(
    ("header", "advice"),
    [
        ({}, "--chain prefix=byb,denom=byb"),
        ({"chain": {"prefix": "byb"}}, "--chain prefix=byb,denom=byb"),
        ({"chain": {"denom": "byb"}}, "--chain prefix=byb,denom=byb"),
        ({"rules": "injective-1.20"}, "v3.0.0, and `--rules injective-1.18` fits"),
        ({"rules": "documents"}, "no node has the rules documents.*injective-1.18"),
    ],
)
def test_any_other_header_is_unsupported_with_advice(fork, header, advice):
    with pytest.raises(Unsupported, match=advice):
        fit.check(fork, header)


@pytest.mark.parametrize(
    ("version", "parameters", "release"),
    [
        ("v1.17.2-build.4", [], (1, 17)),
        ("", [ADDED_BY_1_18], (1, 18)),
        ("v1.0.3", [ADDED_BY_1_18, "cross_margin_params"], (1, 20)),
        ("v1.21.0", [ADDED_BY_1_18, "cross_margin_params"], (1, 21)),
        ("v1.21.0", [], (1, 17)),
    ],
)
def test_a_version_counts_only_if_the_parameters_bear_it_out(version, parameters, release):
    assert releases.of_node(default_genesis(version, *parameters)) == release


def test_a_forks_genesis_has_only_its_own_prefix_and_denom():
    def tree():
        return defaultdict(tree)

    document = tree()
    bank = {FIRST_ACCOUNT: {"byb": "5"}, BYB.module_address("exchange"): {"byb": "1"}}
    genesis.lay_over(document, {"time": "T", "bank": bank}, BYB)
    modules, text = document["app_state"], json.dumps(document)
    assert '"inj' not in text
    assert '"bybvaloper1' in text and '"bybvalcons1' in text
    assert modules["auth"]["accounts"][-1]["base_account"]["address"] == FIRST_ACCOUNT
    assert {
        "address": "byb1fl48vsnmsdzcv85q5d2q4z5ajdha8yu3zwuv97",
        "coins": [{"denom": "byb", "amount": str(10**18)}],
    } in modules["bank"]["balances"]


def test_a_retired_parameter_is_left_out():
    document = {"app_state": {"oracle": {"params": {"kept": 0}}}}
    wanted = {"time": "T", "oracle": {"params": {"kept": 1, "retired": 2}, "list": []}}
    assert genesis.without_retired_parameters(wanted, document) == {
        "time": "T",
        "oracle": {"params": {"kept": 1}, "list": []},
    }


def test_an_account_signs_only_under_its_chains_prefix():
    assert BYB.owner(FIRST_ACCOUNT) is account(0)
    assert Profile().owner(FIRST_ACCOUNT) is None
    assert BYB.owner(BYB.address(account(256).raw)) is None


def test_signatures_are_valid_and_low():
    key = ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256K1(), account(0).public_key)
    for document in (bytes([number]) for number in range(8)):
        signature = account(0).sign(document)
        point, proof = int.from_bytes(signature[:32]), int.from_bytes(signature[32:64])
        assert proof <= ORDER // 2
        encoded = utils.encode_dss_signature(point, proof)
        key.verify(encoded, keccak256(document), ec.ECDSA(utils.Prehashed(hashes.SHA256())))
