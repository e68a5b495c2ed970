"""The node's genesis file for a trace: one validator, no inflation, instant votes."""

import base64
import hashlib
from typing import Any

from .accounts import COUNT, OPERATOR, PAYER, SEQUENCER, Profile, keccak256
from .protocol import Json
from .settings import BLOCK_BYTES
from .validator import PUBLIC_KEY

RESERVED_DENOM = "stake"  # pays fees and deposits; a trace neither uses nor shows it
SELF_STAKE = str(10**18)
OVERRIDDEN = ("exchange", "oracle", "insurance")
OWN_ACCOUNTS = (SEQUENCER, OPERATOR, PAYER)
# A module makes its own account, and stops the node if it finds an ordinary one there.
MODULES = ("exchange", "insurance")


def coins(amounts: dict[str, str]) -> list[Json]:
    return [{"denom": denom, "amount": amounts[denom]} for denom in sorted(amounts)]


def accounts(genesis: Json, profile: Profile) -> list[str]:
    """The addresses that get an account, in the order of their account numbers."""
    own = [profile.address(account.raw) for account in OWN_ACCOUNTS]
    modules = [profile.module_address(name) for name in MODULES]
    everyone = dict.fromkeys([*own, *genesis.get("bank", {})])
    return [address for address in everyone if address not in modules]


def lay_over(document: Json, genesis: Json, profile: Profile) -> None:
    """Turns the node's default genesis `document` into that of a trace."""
    document["genesis_time"] = genesis["time"]
    document["consensus"]["params"]["block"] = {
        "max_bytes": str(BLOCK_BYTES),
        "max_gas": str(10**15),
    }
    modules = document["app_state"]
    _add_accounts(modules, genesis, profile)
    _add_validator(modules, profile)
    _quieten(modules, profile)
    modules["downtimedetector"]["last_block_time"] = genesis["time"]
    for name in OVERRIDDEN:
        overrides = _without_nulls(genesis.get(name, {}))
        modules[name]["params"].update(overrides.pop("params", {}))
        modules[name].update(overrides)
    if reports := genesis.get("chainlink"):
        modules["chainlink"].update(_without_nulls(reports))


def without_retired_parameters(genesis: Json, document: Json) -> Json:
    """A later node refuses a genesis with a parameter that its default `document` has lost."""
    kept = dict(genesis)
    for name in OVERRIDDEN:
        if parameters := genesis.get(name, {}).get("params"):
            known = document["app_state"][name]["params"]
            kept[name] = genesis[name] | {
                "params": {k: v for k, v in parameters.items() if k in known}
            }
    return kept


def _without_nulls(value: Any) -> Any:
    """The node would take a null for a chosen arm of a `oneof`."""
    if isinstance(value, dict):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    return list(map(_without_nulls, value)) if isinstance(value, list) else value


def _add_accounts(modules: Json, genesis: Json, profile: Profile) -> None:
    # Every account may sign one transaction. The default limit is 7.
    modules["auth"]["params"]["tx_sig_limit"] = str(COUNT + len(OWN_ACCOUNTS) + 1)
    modules["auth"]["accounts"] = [
        {
            "@type": "/injective.types.v1beta1.EthAccount",
            "code_hash": base64.b64encode(keccak256(b"")).decode(),
            "base_account": {"address": address, "account_number": str(number), "sequence": "0"},
        }
        for number, address in enumerate(accounts(genesis, profile))
    ]
    pool = genesis.get("community_pool", {})
    balances = {
        **genesis.get("bank", {}),
        profile.address(SEQUENCER.raw): {RESERVED_DENOM: str(10**12)},
        profile.address(PAYER.raw): {RESERVED_DENOM: str(10**12)},
        profile.module_address("bonded_tokens_pool"): {profile.denom: SELF_STAKE},
        profile.module_address("distribution"): pool,
    }
    modules["bank"]["balances"] = [
        {"address": address, "coins": coins(held)} for address, held in balances.items() if held
    ]
    modules["bank"]["denom_metadata"] = [
        dict.fromkeys(("base", "display", "name", "symbol"), denom)
        | {"decimals": places, "denom_units": [{"denom": denom, "exponent": 0}]}
        for denom, places in genesis.get("denom_decimals", {}).items()
    ]
    modules["distribution"]["fee_pool"]["community_pool"] = coins(pool)


def _add_validator(modules: Json, profile: Profile) -> None:
    validator = profile.address(OPERATOR.raw, "valoper")
    key = {"@type": "/cosmos.crypto.ed25519.PubKey", "key": base64.b64encode(PUBLIC_KEY).decode()}
    staking = modules["staking"]
    staking["params"]["bond_denom"] = profile.denom
    staking["validators"] = [
        {
            "operator_address": validator,
            "consensus_pubkey": key,
            "status": "BOND_STATUS_BONDED",
            "tokens": SELF_STAKE,
            "delegator_shares": SELF_STAKE,
            "min_self_delegation": "1",
            "description": {"moniker": "validator"},
            "commission": {
                "commission_rates": {"rate": "0", "max_rate": "1", "max_change_rate": "1"}
            },
        }
    ]
    staking["delegations"] = [
        {
            "delegator_address": profile.address(OPERATOR.raw),
            "validator_address": validator,
            "shares": SELF_STAKE,
        }
    ]
    signer = profile.address(hashlib.sha256(PUBLIC_KEY).digest()[:20], "valcons")
    modules["slashing"]["signing_infos"] = [
        {"address": signer, "validator_signing_info": {"address": signer}}
    ]


def _quieten(modules: Json, profile: Profile) -> None:
    """Keeps the other modules from moving coins or emitting events of their own accord."""
    modules["mint"]["minter"]["inflation"] = "0"
    modules["mint"]["params"].update(
        mint_denom=profile.denom, inflation_max="0", inflation_min="0", inflation_rate_change="0"
    )
    modules["txfees"]["params"].update(
        min_gas_price="0", max_gas_wanted_per_tx=str(10**12), high_gas_tx_threshold=str(10**12)
    )
    modules["gov"]["params"].update(
        min_deposit=coins({RESERVED_DENOM: "1"}),
        expedited_min_deposit=coins({RESERVED_DENOM: "2"}),
        voting_period="0.000000002s",
        expedited_voting_period="0.000000001s",
    )
    modules["auction"]["auction_ending_timestamp"] = str(2**40)
    modules["exchange"]["params"]["emit_legacy_version_events"] = False
