"""Signs a trace's transactions and sends them to the node's mempool, in order."""

import base64
import re

from .accounts import OPERATOR, PAYER, SEQUENCER, Profile
from .genesis import RESERVED_DENOM, coins
from .protocol import Json, Unsupported
from .protojson import Codec
from .rpc import Rpc
from .settings import BLOCK_BYTES

SUBMIT_PROPOSAL = "/cosmos.gov.v1.MsgSubmitProposal"
EXEC = "/cosmos.authz.v1beta1.MsgExec"
# The field in which each wrapper holds its messages.
WRAPPERS = {SUBMIT_PROPOSAL: "messages", EXEC: "msgs"}
ONE_COIN = coins({RESERVED_DENOM: "1"})
GAS_LIMIT = 10**10
TX = "cosmos.tx.v1beta1."
# Well below the node's limit, at which it would put transactions off to a later block.
ROOM_IN_A_BLOCK = BLOCK_BYTES // 4


class Sender:
    def __init__(
        self, rpc: Rpc, codec: Codec, profile: Profile, chain_id: str, accounts: list[str]
    ):
        self._rpc, self._codec, self._profile, self._chain_id = rpc, codec, profile, chain_id
        self._numbers = {address: number for number, address in enumerate(accounts)}
        self._sequences = dict.fromkeys(accounts, 0)
        self._sequencer, self._payer = profile.address(SEQUENCER.raw), profile.address(PAYER.raw)
        self._room = 0

    def vote_for(self, proposal_id: str) -> Json:
        return {
            "@type": "/cosmos.gov.v1.MsgVote",
            "proposal_id": proposal_id,
            "voter": self._profile.address(OPERATOR.raw),
            "option": "VOTE_OPTION_YES",
        }

    def send_block(self, txs: list[list[Json]]) -> list[Json | None]:
        """The refusal of each transaction that fails its stateless checks, and enters no block."""
        self._room = ROOM_IN_A_BLOCK
        return [self._send(messages) for messages in txs]

    def _send(self, messages: list[Json]) -> Json | None:
        # The mempool orders by first signer, so a first message from one account fixes the order.
        leading = {
            "@type": "/cosmos.bank.v1beta1.MsgSend",
            "from_address": self._sequencer,
            "to_address": self._sequencer,
            "amount": ONE_COIN,
        }
        messages = [leading, *map(self._prepared, messages)]
        signers = list(dict.fromkeys(s for each in messages for s in self._codec.signers_of(each)))
        # The node leaves a fee payer's sequence alone, so no sender can be the payer.
        signed = self._signed(messages, [*signers, self._payer])
        self._room -= len(signed)
        if self._room < 0:
            raise Unsupported(f"the block's transactions exceed {ROOM_IN_A_BLOCK:,} bytes")
        reply = self._rpc.reply(("broadcast_tx_sync", {"tx": base64.b64encode(signed).decode()}))
        checked: Json = _refusal_in(reply["error"]) if "error" in reply else reply["result"]
        if checked["code"]:
            return checked
        for address in signers:
            self._sequences[address] += 1
        return None

    def _prepared(self, message: Json) -> Json:
        if message["@type"] == SUBMIT_PROPOSAL:
            return message | {
                "proposer": self._sequencer,
                "initial_deposit": ONE_COIN,
                "title": "t",
                "summary": "s",
                "metadata": "m" if message.get("metadata") else "",
                "expedited": False,
            }
        if message["@type"].startswith("/injective.oracle."):  # unwrapped, it would jump the queue
            sender = self._codec.signers_of(message)[0]
            return {"@type": EXEC, "grantee": sender, "msgs": [message]}
        return message

    def _signed(self, messages: list[Json], signers: list[str]) -> bytes:
        new = self._codec.types.message
        fee = {"gas_limit": GAS_LIMIT, "amount": ONE_COIN, "payer": self._payer}
        authority, owners = new(TX + "AuthInfo")(fee=fee), []
        for address in signers:
            owner = self._profile.owner(address) if address in self._numbers else None
            if not owner:
                raise Unsupported(f"{address!r} cannot sign: it is no trace account in the bank")
            owners.append(owner)
            signer = authority.signer_infos.add(sequence=self._sequences[address])
            signer.mode_info.single.mode = "SIGN_MODE_DIRECT"
            key = new("injective.crypto.v1beta1.ethsecp256k1.PubKey")(key=owner.public_key)
            signer.public_key.Pack(key, "/")
        parts = {
            "body_bytes": self._codec.encode(TX + "TxBody", {"messages": messages}),
            "auth_info_bytes": authority.SerializeToString(),
        }
        signed, document = new(TX + "TxRaw")(**parts), new(TX + "SignDoc")(**parts)
        document.chain_id = self._chain_id
        for address, owner in zip(signers, owners, strict=True):
            document.account_number = self._numbers[address]
            signed.signatures.append(owner.sign(document.SerializeToString()))
        return bytes(signed.SerializeToString())


def _refusal_in(error: Json) -> Json:
    pattern = r"code=(\d+), data=.*?, log='(.*)', codespace='(\w*)'"
    found = re.search(pattern, error.get("data", ""), re.DOTALL)
    if not found:
        raise RuntimeError(f"broadcast_tx_sync: {error}")
    return {"code": int(found[1]), "log": found[2], "codespace": found[3]}
