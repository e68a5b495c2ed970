"""The adapter's side of the protocol: a request line in, an answer line out."""

import json
import sys
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TextIO

Json = dict[str, Any]


class Halted(Exception):
    """The node stopped, or would not start. The message is its reason."""


class Unsupported(Exception):
    """The request cannot be put to a real node. The message says why."""


class Implementation(Protocol):
    def start(self, header: Json) -> Json: ...
    def apply(self, txs: list[list[Json]], next_time: str) -> Json: ...
    def close(self) -> None: ...


def serve(
    requests: Iterable[bytes], answers: TextIO, new_chain: Callable[[], Implementation]
) -> None:
    """Answers until the requests end. Any other trouble than a halt or a refusal is a crash."""
    chain: Implementation | None = None

    def end_chain() -> None:
        nonlocal chain
        if chain:
            chain.close()
        chain = None

    def answer_to(request: Json) -> Json:
        nonlocal chain
        if "genesis" in request:
            end_chain()
            chain = new_chain()
            return chain.start(request)
        if not chain:
            raise Unsupported("no chain is running: send a header first")
        return chain.apply(request.get("txs", []), request["next_time"])

    try:
        for number, line in enumerate(filter(bytes.strip, requests), 1):
            try:
                answer = answer_to(_parsed(line, number))
            except Halted as halt:
                print(f"the node stopped: {halt}", file=sys.stderr)
                end_chain()
                answer = {"halt": True}
            except Unsupported as refusal:
                end_chain()
                answer = {"unsupported": str(refusal)}
            print(json.dumps(answer, separators=(",", ":")), file=answers, flush=True)
    finally:
        end_chain()


def _parsed(line: bytes, number: int) -> Json:
    try:
        return dict(json.loads(line, parse_float=str))  # as text, a decimal keeps every digit
    except (TypeError, ValueError) as error:
        raise SystemExit(f"request {number} is not a JSON object: {error}") from None
