"""Turns protobuf bytes into a trace's JSON, for `dexspec import`, a line at a time."""

import json
from collections.abc import Iterable
from typing import TextIO

from google.protobuf.message import DecodeError

from .binary import Binary
from .chain import Chain
from .protocol import Json, Unsupported
from .protojson import Codec

TRANSACTION = "/cosmos.tx.v1beta1.Tx"


def codec_of(binary: Binary) -> Codec:
    """Only a running node tells its types."""
    chain = Chain(binary, lambda _note: None)
    header = {"genesis": {"time": "2024-01-01T00:00:00Z"}, "next_time": "2024-01-01T00:00:01Z"}
    try:
        chain.start(header)
    finally:
        chain.close()
    return binary.codec(None)


def serve(requests: Iterable[bytes], answers: TextIO, codec: Codec) -> None:
    for line in requests:
        request = json.loads(line)
        name = request["type"]
        try:
            answer: Json = {"json": _decoded(codec, name, bytes.fromhex(request["hex"]))}
        except (DecodeError, RecursionError, ValueError):
            answer = {"error": f"these bytes are no valid {name.lstrip('/')}"}
        except Unsupported as refusal:
            answer = {"error": str(refusal)}
        print(json.dumps(answer, separators=(",", ":")), file=answers, flush=True)


def _decoded(codec: Codec, name: str, wire: bytes) -> Json:
    message = codec.types.message(name).FromString(wire)
    if name == TRANSACTION:
        parts = message.body.messages
        return {"messages": [_decoded(codec, part.type_url, part.value) for part in parts]}
    size = message.ByteSize()
    message.DiscardUnknownFields()
    if message.ByteSize() != size:
        raise Unsupported(f"this {name.lstrip('/')} has a field that the node does not know")
    return {"@type": name, **codec.decode(name, wire)}
