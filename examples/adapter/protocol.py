"""The adapter protocol, and the cycle of blocks and transactions (spec/blocks.md)."""

import base64
import copy
import json
import sys
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]
# A message is handled in two steps. Its handler makes the checks that need no state, and returns
# an action. That does the rest, and returns the fields of the response.
Action = Callable[[], Json]
Handler = Callable[[Json], Action]

PACKAGE = "/injective.exchange.v2."


class Refusal(Exception):
    """A transaction fails. The arguments are the code and the codespace."""


class Unsupported(Exception):
    """The request needs something that this implementation lacks."""


def require(condition: object, code: int, codespace: str = "exchange") -> None:
    if not condition:
        raise Refusal(code, codespace)


def as_base64(digits: str) -> str:
    return base64.b64encode(bytes.fromhex(digits.removeprefix("0x"))).decode()


class Chain:
    """Its attributes are the state. They hold values that are replaced and never changed in place,
    so a shallow copy of each is enough to undo a transaction or to see what a block has changed."""

    def __init__(self, genesis: Json):
        self.height = 0
        self.events: list[Json] = []

    def handlers(self) -> dict[str, Handler]:
        return {}

    def begin_block(self, time: str) -> None:
        self.height += 1

    def end_block(self) -> None:
        pass

    def changes(self, before: Json) -> Json:
        """The state keys that differ from a snapshot. An empty one gives the whole state."""
        return {}

    def snapshot(self) -> Json:
        return {name: copy.copy(value) for name, value in vars(self).items()}

    def emit(self, name: str, **fields: Any) -> None:
        self.events.append({"@type": PACKAGE + name, **fields})

    def take_events(self) -> list[Json]:
        events, self.events = self.events, []
        return events

    def run_block(self, time: str, txs: list[list[Json]]) -> Json:
        before = self.snapshot()
        self.begin_block(time)
        answer: Json = {"begin_events": self.take_events()}
        answer["txs"] = [self.run_transaction(messages) for messages in txs]
        self.end_block()
        return answer | {"end_events": self.take_events(), "state": self.changes(before)}

    def run_transaction(self, messages: list[Json]) -> Json:
        handlers = self.handlers()
        steps = [(message["@type"].removeprefix(PACKAGE), message) for message in messages]
        if unknown := [kind for kind, _ in steps if kind not in handlers]:
            raise Unsupported(unknown[0])
        before = self.snapshot()
        try:
            actions = [(kind, handlers[kind](message)) for kind, message in steps]
            responses = [{"@type": f"{PACKAGE}{kind}Response", **act()} for kind, act in actions]
        except Refusal as refusal:
            vars(self).update(before)
            return {"code": refusal.args[0], "codespace": refusal.args[1]}
        return {"code": 0, "responses": responses, "events": self.take_events()}


def changed(before: dict[Any, Any], after: dict[Any, Any]) -> list[Any]:
    """The keys of a table that were added, changed or removed."""
    return [key for key in before | after if before.get(key) != after.get(key)]


def serve(start: Callable[[Json], Chain]) -> None:
    """Answers each line of standard input with a line of standard output."""
    chain = None
    for line in sys.stdin:
        request = json.loads(line)
        try:
            if "genesis" in request:
                if request.get("rules", "injective-1.17") != "injective-1.17":
                    raise Unsupported("other rules than the default")
                chain = start(request["genesis"])
                chain.run_block(request["genesis"].get("time", "2024-01-01T00:00:00Z"), [])
                answer: Json = {"state": chain.changes({})}
            elif chain:
                answer = chain.run_block(request["time"], request["txs"])
            else:
                raise Unsupported("a block before any header")
        except Unsupported as why:
            answer = {"unsupported": str(why)}
        print(json.dumps(answer), flush=True)
