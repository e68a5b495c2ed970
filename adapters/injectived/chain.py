"""A trace's chain on the real node: runs each block, and words its result as a trace does."""

import base64
import json
import re

from . import genesis, protojson, queries, state
from .node import Node, Release
from .protocol import Json, Unsupported
from .transactions import SUBMIT_PROPOSAL, Sender, vote_for

SHOWN_EVENTS = ("injective.exchange.v2.", "injective.insurance.")
ADDED_BY_THE_SDK = ("mode", "msg_index", "authz_msg_index")
UPDATE_PARAMS = "/injective.exchange.v2.MsgUpdateParams"
WRONG_SEQUENCE = ("sdk", 32)


class Chain:
    def __init__(self, release: Release, drop_newer_fields: bool):
        self.node = Node(release)
        self._drop_newer_fields = drop_newer_fields
        self._height = 1
        self._state: Json = {}
        self._open_proposals: list[str] = []

    def close(self) -> None:
        self.node.close()

    def start(self, trace_genesis: Json, next_time: str) -> Json:
        self._sender = Sender(self.node.rpc, genesis.accounts(trace_genesis))
        self.node.launch(trace_genesis)
        self.node.validator.make_block(next_time)
        return {"state": self._state_changes()}

    def apply(self, txs: list[list[Json]], next_time: str) -> Json:
        if self._drop_newer_fields:
            txs = [[self._keeping_newer_parameters(message) for message in tx] for tx in txs]
        votes, self._open_proposals = [[vote_for(id_)] for id_ in self._open_proposals], []
        refusals = [self._sender.send(messages) for messages in votes + txs]
        self.node.validator.make_block(next_time)
        self._height += 1
        (block,) = self.node.rpc.results([("block_results", {"height": str(self._height)})])
        results = self._in_order_sent(refusals, block["txs_results"] or [])[len(votes) :]
        events = block["finalize_block_events"] or []
        ended = [_attributes(event) for event in events if event["type"] == "active_proposal"]
        return {
            "begin_events": self._events(events, "BeginBlock"),
            "txs": [self._outcome(result) for result in results],
            "end_events": self._events(events, "EndBlock"),
            "proposals": {
                proposal["proposal_id"]: proposal["proposal_result"].removeprefix("proposal_")
                for proposal in ended
            },
            "state": self._state_changes(),
        }

    def _keeping_newer_parameters(self, message: Json) -> Json:
        """An update replaces all parameters, so it must repeat those that a trace cannot name."""
        if message["@type"] == SUBMIT_PROPOSAL:
            inner = map(self._keeping_newer_parameters, message.get("messages", []))
            return message | {"messages": list(inner)}
        if message["@type"] == UPDATE_PARAMS and message.get("params"):
            newer = {protojson.RAW: queries.newer_parameters(self.node.rpc)}
            return message | {"params": message["params"] | newer}
        return message

    def _state_changes(self) -> Json:
        before, self._state = self._state, queries.whole_state(self.node.rpc)
        return state.changes(before, self._state)

    def _in_order_sent(self, refusals: list[Json | None], delivered: list[Json]) -> list[Json]:
        """All carry the sequencer's sequence number, so one that ran out of turn shows it."""
        results = [*filter(None, refusals), *delivered]
        if len(results) != len(refusals) or any(
            (result["codespace"], result["code"]) == WRONG_SEQUENCE for result in results
        ):
            raise RuntimeError(f"block {self._height} does not hold the transactions as sent")
        remaining = iter(delivered)
        return [refusal or next(remaining) for refusal in refusals]

    def _outcome(self, result: Json) -> Json:
        if result["code"]:
            reason = re.split(r"\n|\\n|stack:", result["log"])[0][:200]
            return {"code": result["code"], "codespace": result["codespace"], "log": reason}
        data = protojson.decode(
            "cosmos.base.abci.v1beta1.TxMsgData", base64.b64decode(result["data"])
        )
        responses = []
        for response in data["msg_responses"][1:]:  # the first answers the sequencer's message
            is_proposal = response["@type"] == SUBMIT_PROPOSAL + "Response"
            if is_proposal:
                self._open_proposals.append(response["proposal_id"])
            is_shown = is_proposal or response["@type"].startswith("/injective.exchange.")
            responses.append(response if is_shown else {})
        return {"code": 0, "responses": responses, "events": self._events(result["events"])}

    def _events(self, events: list[Json], mode: str | None = None) -> list[Json]:
        shown = [(e["type"], _attributes(e)) for e in events if e["type"].startswith(SHOWN_EVENTS)]
        return [
            {"@type": "/" + name, **self._fields(name, attributes)}
            for name, attributes in shown
            if mode in (None, attributes.get("mode"))
        ]

    def _fields(self, name: str, attributes: dict[str, str]) -> Json:
        fields = {
            key: json.loads(text, object_hook=protojson.with_oracle_type_named)
            for key, text in attributes.items()
            if key not in ADDED_BY_THE_SDK
        }
        if not self._drop_newer_fields:
            return fields
        try:
            return dict(protojson.without_newer_fields(fields, name))
        except Unsupported:  # a whole new kind of event is a difference
            return fields


def _attributes(event: Json) -> dict[str, str]:
    return {pair["key"]: pair["value"] for pair in event["attributes"] or []}
