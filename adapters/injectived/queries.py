"""Asks a paused node for everything that a trace shows of its state."""

import base64
from typing import Any

from . import protojson, state
from .accounts import address_text
from .genesis import RESERVED_DENOM
from .protocol import Json
from .rpc import Rpc

EXCHANGE = "injective.exchange.v2.Query."
BALANCES_PREFIX = b"\x02"  # in the bank's store; then an address's length, its bytes and a denom

Pairs = protojson.message_class("cosmos.store.internal.kv.v1beta1.Pairs")


def whole_state(rpc: Rpc) -> Json:
    exchange, markets, oracle, insurance, distribution = _ask(
        rpc,
        [
            (EXCHANGE + "ExchangeModuleState", {}),
            (EXCHANGE + "MarketBalances", {}),
            ("injective.oracle.v1beta1.Query.OracleModuleState", {}),
            ("injective.insurance.v1beta1.Query.InsuranceFunds", {}),
            ("cosmos.distribution.v1beta1.Query.CommunityPool", {}),
        ],
    )
    return (
        state.exchange_keys(exchange["state"])
        | state.price_keys(oracle["state"])
        | {f"market_balances/{m['market_id']}": m["balance"] for m in markets["balances"]}
        | {f"insurance_funds/{fund['market_id']}": fund for fund in insurance["funds"]}
        | {f"community_pool/{coin['denom']}": coin["amount"] for coin in distribution["pool"]}
        | _open_interest(rpc, exchange["state"])
        | _bank(rpc)
    )


def newer_parameters(rpc: Rpc) -> bytes:
    """The exchange's parameters that the specified node does not have, encoded."""
    (wire,) = _abci_queries(rpc, [("/injective.exchange.v2.Query/QueryExchangeParams", b"")])
    response = protojson.message_class("injective.exchange.v2.QueryExchangeParamsResponse")
    return protojson.only_newer_fields(response.FromString(wire).params)


def _open_interest(rpc: Rpc, exported: Json) -> Json:
    markets = exported["derivative_markets"] + exported["binary_options_markets"]
    ids = [market["market_id"] for market in markets]
    answers = _ask(rpc, [(EXCHANGE + "OpenInterest", {"market_id": market}) for market in ids])
    return {
        f"open_interest/{market}": answer["amount"]["balance"]
        for market, answer in zip(ids, answers, strict=True)
    }


def _bank(rpc: Rpc) -> Json:
    """From the store, in one request: the bank's own queries would take one for each denom."""
    (wire,) = _abci_queries(rpc, [("/store/bank/subspace", BALANCES_PREFIX)])
    flat = {}
    for pair in Pairs.FromString(wire).pairs:
        end = 2 + pair.key[1]
        address, denom = address_text(pair.key[2:end]), pair.key[end:].decode()
        if denom != RESERVED_DENOM:
            flat[f"bank/{address}/{denom}"] = pair.value.decode()
    return flat


def _ask(rpc: Rpc, questions: list[tuple[str, Json]]) -> list[Any]:
    """A question is the full name of a gRPC method, and its request."""
    methods = [protojson.POOL.FindMethodByName(name) for name, _ in questions]
    requests = [
        (
            f"/{method.containing_service.full_name}/{method.name}",
            protojson.encode(method.input_type.full_name, request),
        )
        for method, (_, request) in zip(methods, questions, strict=True)
    ]
    return [
        protojson.decode(method.output_type.full_name, wire)
        for method, wire in zip(methods, _abci_queries(rpc, requests), strict=True)
    ]


def _abci_queries(rpc: Rpc, requests: list[tuple[str, bytes]]) -> list[bytes]:
    calls = [("abci_query", {"path": path, "data": data.hex()}) for path, data in requests]
    responses = [result["response"] for result in rpc.results(calls)] if calls else []
    for (path, _), response in zip(requests, responses, strict=True):
        if response["code"]:
            raise RuntimeError(f"{path}: {response['log']}")
    return [base64.b64decode(response["value"] or "") for response in responses]
