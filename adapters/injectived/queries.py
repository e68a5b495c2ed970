"""Asks a paused node for everything that a trace shows of its state."""

from typing import Any

from . import state
from .accounts import Profile
from .genesis import RESERVED_DENOM
from .protocol import Json
from .protojson import Codec
from .rpc import Rpc

EXCHANGE = "injective.exchange.v2.Query."
BALANCES_PREFIX = b"\x02"  # in the bank's store; then an address's length, its bytes and a denom
GRANTS_PREFIX = b"\x01"  # in authz's store; then two addresses in that way, and a message's type


def whole_state(rpc: Rpc, codec: Codec, profile: Profile) -> Json:
    exchange, markets, oracle, insurance, distribution = _ask(
        rpc,
        codec,
        [
            (EXCHANGE + "ExchangeModuleState", {}),
            (EXCHANGE + "MarketBalances", {}),
            ("injective.oracle.v1beta1.Query.OracleModuleState", {}),
            ("injective.insurance.v1beta1.Query.InsuranceModuleState", {}),
            ("cosmos.distribution.v1beta1.Query.CommunityPool", {}),
        ],
    )
    return (
        state.exchange_keys(exchange["state"])
        | state.price_keys(oracle["state"])
        | state.insurance_keys(insurance["state"])
        | {f"market_balances/{m['market_id']}": m["balance"] for m in markets["balances"]}
        | {f"community_pool/{coin['denom']}": coin["amount"] for coin in distribution["pool"]}
        | _open_interest(rpc, codec, exchange["state"])
        | _bank(rpc, codec, profile)
        | _grants(rpc, codec, profile)
    )


def exchange_parameters(rpc: Rpc, codec: Codec) -> Json:
    (answer,) = _ask(rpc, codec, [(EXCHANGE + "QueryExchangeParams", {})])
    return dict(answer["params"])


def _open_interest(rpc: Rpc, codec: Codec, exported: Json) -> Json:
    markets = exported["derivative_markets"] + exported["binary_options_markets"]
    ids = [market["market_id"] for market in markets]
    questions = [(EXCHANGE + "OpenInterest", {"market_id": market}) for market in ids]
    return {
        f"open_interest/{market}": answer["amount"]["balance"]
        for market, answer in zip(ids, _ask(rpc, codec, questions), strict=True)
    }


def _bank(rpc: Rpc, codec: Codec, profile: Profile) -> Json:
    """From the store, in one request: the bank's own queries would take one for each denom."""
    flat = {}
    for pair in _stored(rpc, codec, "bank", BALANCES_PREFIX):
        owner, denom = _split_address(pair.key[1:], profile)
        if denom.decode() != RESERVED_DENOM:
            flat[f"bank/{owner}/{denom.decode()}"] = pair.value.decode()
    return flat


def _grants(rpc: Rpc, codec: Codec, profile: Profile) -> Json:
    """From the store too, since no query lists them all."""
    flat = {}
    for pair in _stored(rpc, codec, "authz", GRANTS_PREFIX):
        granter, rest = _split_address(pair.key[1:], profile)
        grantee, kind = _split_address(rest, profile)
        grant = codec.decode("cosmos.authz.v1beta1.Grant", pair.value)
        flat[f"authz_grants/{granter}/{grantee}{kind.decode()}"] = grant
    return flat


def _stored(rpc: Rpc, codec: Codec, module: str, prefix: bytes) -> Any:
    (wire,) = rpc.queries([(f"/store/{module}/subspace", prefix)])
    return codec.types.message("cosmos.store.internal.kv.v1beta1.Pairs").FromString(wire).pairs


def _split_address(key: bytes, profile: Profile) -> tuple[str, bytes]:
    end = 1 + key[0]
    return profile.address(key[1:end]), key[end:]


def _ask(rpc: Rpc, codec: Codec, questions: list[tuple[str, Json]]) -> list[Any]:
    """A question is the full name of a gRPC method, and its request."""
    methods = [codec.types.method(name) for name, _ in questions]
    requests = [
        (
            f"/{method.containing_service.full_name}/{method.name}",
            codec.encode(method.input_type.full_name, request),
        )
        for method, (_, request) in zip(methods, questions, strict=True)
    ]
    return [
        codec.decode(method.output_type.full_name, wire)
        for method, wire in zip(methods, rpc.queries(requests), strict=True)
    ]
