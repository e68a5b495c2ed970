"""The only validator of a private chain, as a CometBFT remote signer.

It gives two controls over an unmodified node:
- the clock: a block's time is the timestamp of the precommit for the block before it;
- a pause between blocks: after each commit the node asks for the public key, and waits.
"""

import hashlib
import socket
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from .signing_types import CanonicalProposal, CanonicalVote, Envelope

KEY = Ed25519PrivateKey.from_private_bytes(hashlib.sha256(b"dexspec validator").digest())
PUBLIC_KEY: bytes = KEY.public_key().public_bytes_raw()
PRECOMMIT = 2
POLL_SECONDS = 0.02


class Validator:
    def __init__(self, path: Path, check_node: Callable[[], None]):
        """`check_node` is called during every silence, and raises if the node is gone."""
        self._path, self._check_node = path, check_node
        self._link: socket.socket | None = None
        self._request: Any = None  # the one that is not answered yet
        self._precommitted_at: float | None = None
        self.execution_seconds = 0.0  # of the last block, from its precommit to its commit

    def make_block(self, next_time: str) -> None:
        """Lets the node make one block. The block after it will have the given time."""
        self._precommitted_at = None
        while True:
            try:
                self._serve_until_commit(next_time)
                return
            except OSError:  # not listening yet; or it hung up in a long pause, and asks again
                self.close()
                self._check_node()
                time.sleep(POLL_SECONDS)

    def close(self) -> None:
        if self._link:
            self._link.close()
        self._link = self._request = None

    def _serve_until_commit(self, next_time: str) -> None:
        if not self._link:
            self._link = socket.socket(socket.AF_UNIX)
            self._link.connect(str(self._path))
            self._link.settimeout(POLL_SECONDS)
        while True:
            if self._request is not None:
                self._link.sendall(_framed(self._answer(self._request, next_time)))
            self._request = self._read_request(self._link)
            if self._precommitted_at is not None and self._request.HasField("pub_key_request"):
                self.execution_seconds = time.perf_counter() - self._precommitted_at
                return

    def _read_request(self, link: socket.socket) -> Any:
        size = shift = 0
        while True:
            (byte,) = self._read(link, 1)
            size, shift = size | (byte & 0x7F) << shift, shift + 7
            if byte < 0x80:
                return Envelope.FromString(self._read(link, size))

    def _read(self, link: socket.socket, size: int) -> bytes:
        data = b""
        while len(data) < size:
            try:
                chunk = link.recv(size - len(data))
            except TimeoutError:
                self._check_node()
                continue
            if not chunk:
                raise ConnectionError
            data += chunk
        return data

    def _answer(self, request: Any, next_time: str) -> Any:
        reply = Envelope()
        if request.HasField("pub_key_request"):
            reply.pub_key_response.pub_key_bytes = PUBLIC_KEY
            reply.pub_key_response.pub_key_type = "ed25519"
        elif request.HasField("sign_vote_request"):
            vote = reply.signed_vote_response.vote
            vote.CopyFrom(request.sign_vote_request.vote)
            if vote.type == PRECOMMIT and vote.block_id.hash:
                vote.timestamp.FromJsonString(next_time)
                self._precommitted_at = time.perf_counter()
            _sign(vote, CanonicalVote(chain_id=request.sign_vote_request.chain_id))
        elif request.HasField("sign_proposal_request"):
            proposal = reply.signed_proposal_response.proposal
            proposal.CopyFrom(request.sign_proposal_request.proposal)
            chain_id = request.sign_proposal_request.chain_id
            _sign(proposal, CanonicalProposal(chain_id=chain_id, pol_round=proposal.pol_round))
        else:
            reply.ping_response.SetInParent()
        return reply


def _sign(item: Any, canonical: Any) -> None:
    canonical.type, canonical.height, canonical.round = item.type, item.height, item.round
    canonical.timestamp.CopyFrom(item.timestamp)
    canonical.timestamp.SetInParent()
    if item.block_id.hash:
        canonical.block_id.CopyFrom(item.block_id)
    item.signature = KEY.sign(_framed(canonical))


def _framed(message: Any) -> bytes:
    """The message, after its length as a varint."""
    body: bytes = message.SerializeToString()
    size, prefix = len(body), bytearray()
    while size >= 0x80:
        prefix.append(size & 0x7F | 0x80)
        size >>= 7
    return bytes([*prefix, size]) + body
