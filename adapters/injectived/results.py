"""Words what the node reports of a block as a trace does."""

import base64
import re

from .protocol import Json
from .protojson import Codec
from .transactions import SUBMIT_PROPOSAL

SHOWN_EVENTS = ("injective.exchange.v2.", "injective.insurance.")
# Of these modules a trace shows only the effect on the state. A message of any other, such as a
# fork's own, shows its response and its module's events.
SURROUNDINGS = ("/cosmos.", "/injective.oracle.")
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
    own = [each["@type"] for each in messages if not each["@type"].startswith(SURROUNDINGS)]
    packages = tuple(name.lstrip("/").rpartition(".")[0] + "." for name in own)
    return {
        "code": 0,
        "responses": [response if _is_shown(response) else {} for response in responses],
        "events": _events(codec, result["events"], packages),
    }


def _is_shown(response: Json) -> bool:
    name = response["@type"]
    if name == PROPOSAL_RESPONSE or name.startswith("/injective.exchange."):
        return True
    return len(response) > 1 and not name.startswith(SURROUNDINGS)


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
