"""A trace's chain on the real node, from its header on, a block at a time."""

from collections.abc import Callable

from . import fit, genesis, queries, results, state
from .binary import Binary
from .node import Node
from .protocol import Json, Unsupported
from .transactions import WRAPPERS, Sender

UPDATE_PARAMS = "/injective.exchange.v2.MsgUpdateParams"
WRONG_SEQUENCE = ("sdk", 32)


class Chain:
    def __init__(self, binary: Binary, take_note: Callable[[str], None]):
        self.node = Node(binary)
        self._binary, self._take_note = binary, take_note
        self._height = 1
        self._state: Json = {}
        self._open_proposals: list[str] = []

    def close(self) -> None:
        self.node.close()

    def start(self, header: Json) -> Json:
        binary, rpc = self._binary, self.node.rpc
        self._release = fit.check(binary, header)
        has_older_rules = self._release < binary.release
        document, wanted = binary.default_genesis(), header["genesis"]
        if has_older_rules:
            wanted = genesis.without_retired_parameters(wanted, document)
        genesis.lay_over(document, wanted, binary.profile)
        self.node.launch(document)
        self.node.validator.make_block(header["next_time"])

        binary.learn_types(lambda path: rpc.queries([(path, b"")])[0])
        self._codec = binary.codec(self._release if has_older_rules else None)
        if has_older_rules:
            for note in fit.notes_on_older_rules(binary, self._release, self._codec):
                self._take_note(note)
        accounts = genesis.accounts(wanted, binary.profile)
        self._sender = Sender(rpc, self._codec, binary.profile, binary.chain_id, accounts)
        return {"state": self._state_changes()}

    def apply(self, txs: list[list[Json]], next_time: str) -> Json:
        txs = [[self._keeping_added_parameters(message) for message in tx] for tx in txs]
        votes = [[self._sender.vote_for(id_)] for id_ in self._open_proposals]
        refusals = self._sender.send_block(votes + txs)
        self.node.validator.make_block(next_time)
        self._height += 1
        (report,) = self.node.rpc.results([("block_results", {"height": str(self._height)})])
        outcomes = self._in_order_sent(refusals, report["txs_results"] or [])[len(votes) :]
        block = results.of_block(self._codec, txs, outcomes, report["finalize_block_events"] or [])
        self._open_proposals = results.submitted_proposals(block)
        return block | {"state": self._state_changes()}

    def _keeping_added_parameters(self, message: Json) -> Json:
        """An update replaces all parameters, so it must repeat those that the rules lack."""
        if not isinstance(message, dict) or not isinstance(message.get("@type"), str):
            raise Unsupported("a message must be an object with a @type")
        if (field := WRAPPERS.get(message["@type"])) and isinstance(message.get(field), list):
            return message | {field: list(map(self._keeping_added_parameters, message[field]))}
        if message["@type"] == UPDATE_PARAMS and isinstance(message.get("params"), dict):
            added = self._binary.codec(self._release).hidden_fields("injective.exchange.v2.Params")
            now = queries.exchange_parameters(self.node.rpc, self._binary.codec(None))
            return message | {"params": {name: now[name] for name in added} | message["params"]}
        return message

    def _state_changes(self) -> Json:
        now = queries.whole_state(self.node.rpc, self._codec, self._binary.profile)
        before, self._state = self._state, now
        return state.changes(before, now)

    def _in_order_sent(self, refusals: list[Json | None], delivered: list[Json]) -> list[Json]:
        """All carry the sequencer's sequence number, so one that ran out of turn shows it."""
        outcomes = [*filter(None, refusals), *delivered]
        if len(outcomes) != len(refusals) or any(
            (outcome["codespace"], outcome["code"]) == WRONG_SEQUENCE for outcome in outcomes
        ):
            raise RuntimeError(f"block {self._height} does not hold the transactions as sent")
        remaining = iter(delivered)
        return [refusal or next(remaining) for refusal in refusals]
