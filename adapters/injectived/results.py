"""Words what the node reports of a block as a trace does."""

import base64
import re
from collections.abc import Iterator

from .protocol import Json
from .protojson import Codec
from .transactions import EXEC, SUBMIT_PROPOSAL

SHOWN_EVENTS = ("injective.exchange.v2.", "injective.insurance.")
# Of these modules a trace shows only the effect on the state. A message of any other, such as a
# fork's own, shows its response and its module's events.
SURROUNDINGS = ("/cosmos.", "/injective.oracle.")
EXCHANGE = "/injective.exchange."
ADDED_BY_THE_SDK = ("mode", "msg_index", "authz_msg_index")
PROPOSAL_RESPONSE = SUBMIT_PROPOSAL + "Response"


def of_block(codec: Codec, txs: list[list[Json]], results: list[Json], events: list[Json]) -> Json:
    """`events` are those outside the transactions."""
    ended = [_attributes(event) for event in events if event["type"] == "active_proposal"]
    return {
        "begin_events": _events(codec, events, mode="BeginBlock"),
        "txs": [_outcome(codec, *pair) for pair in zip(txs, results, strict=True)],
        "end_events": _events(codec, events, mode="EndBlock"),
        "proposals": {
            proposal["proposal_id"]: proposal["proposal_result"].removeprefix("proposal_")
            for proposal in ended
        },
    }


def submitted_proposals(block: Json) -> list[str]:
    responses = [response for tx in block["txs"] for response in tx.get("responses", [])]
    return [each["proposal_id"] for each in responses if each.get("@type") == PROPOSAL_RESPONSE]


def _outcome(codec: Codec, messages: list[Json], result: Json) -> Json:
    if result["code"]:
        reason = re.split(r"\n|\\n|stack:", result["log"])[0][:200]
        return {"code": result["code"], "codespace": result["codespace"], "log": reason}
    data = codec.decode("cosmos.base.abci.v1beta1.TxMsgData", base64.b64decode(result["data"]))
    responses = data["msg_responses"][1:]  # the first answers the sequencer's message
    packages = tuple(name.lstrip("/").rpartition(".")[0] + "." for name in _own_types(messages))
    return {
        "code": 0,
        "responses": [_shown(codec, *pair) for pair in zip(messages, responses, strict=True)],
        "events": _events(codec, result["events"], packages),
    }


def _own_types(messages: list[Json]) -> Iterator[str]:
    """The types of those messages that are neither the exchange's nor its surroundings'."""
    for message in messages:
        if message["@type"] == EXEC:
            yield from _own_types(message["msgs"])
        elif not message["@type"].startswith((EXCHANGE, *SURROUNDINGS)):
            yield message["@type"]


def _shown(codec: Codec, message: Json, response: Json) -> Json:
    """It goes by the trace's message, so the wrapper around a relay does not show."""
    name = message["@type"]
    if name == EXEC:
        pairs = zip(message["msgs"], response["results"], strict=True)
        results = [_shown(codec, inner, _typed(codec, inner, raw)) for inner, raw in pairs]
        return {"results": results}
    if name == SUBMIT_PROPOSAL or name.startswith(EXCHANGE):
        return response
    return response if len(response) > 1 and not name.startswith(SURROUNDINGS) else {}


def _typed(codec: Codec, message: Json, raw: str) -> Json:
    """An inner response comes as bare bytes."""
    name = message["@type"] + "Response"
    if not codec.types.has_message(name):
        return {}
    return {"@type": name, **codec.decode(name, base64.b64decode(raw))}


def _events(
    codec: Codec, events: list[Json], packages: tuple[str, ...] = (), mode: str | None = None
) -> list[Json]:
    shown = []
    for event in events:
        if event["type"].startswith(SHOWN_EVENTS + packages):
            attributes = _attributes(event)
            if mode in (None, attributes.get("mode")):
                fields = {k: v for k, v in attributes.items() if k not in ADDED_BY_THE_SDK}
                shown.append({"@type": "/" + event["type"], **codec.event(event["type"], fields)})
    return shown


def _attributes(event: Json) -> dict[str, str]:
    return {pair["key"]: pair["value"] for pair in event["attributes"] or []}
