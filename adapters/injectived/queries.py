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
    (wire,) = rpc.queries([("/store/bank/subspace", BALANCES_PREFIX)])
    flat = {}
    for pair in (
        codec.types.message("cosmos.store.internal.kv.v1beta1.Pairs").FromString(wire).pairs
    ):
        end = 2 + pair.key[1]
        address, denom = profile.address(pair.key[2:end]), pair.key[end:].decode()
        if denom != RESERVED_DENOM:
            flat[f"bank/{address}/{denom}"] = pair.value.decode()
    return flat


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
