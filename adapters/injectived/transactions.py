"""Signs a trace's transactions and sends them to the node's mempool, in order."""

import base64
import re

from . import protojson
from .accounts import BY_ADDRESS, OPERATOR, PAYER, SEQUENCER
from .genesis import CHAIN_ID, RESERVED_DENOM, coins
from .protocol import Json, Unsupported
from .rpc import Rpc

SUBMIT_PROPOSAL = "/cosmos.gov.v1.MsgSubmitProposal"
ONE_COIN = coins({RESERVED_DENOM: "1"})
GAS_LIMIT = 10**10

# The mempool orders by first signer, so a first message from one account fixes the order.
LEADING_MESSAGE = {
    "@type": "/cosmos.bank.v1beta1.MsgSend",
    "from_address": SEQUENCER.address,
    "to_address": SEQUENCER.address,
    "amount": ONE_COIN,
}

AuthInfo = protojson.message_class("cosmos.tx.v1beta1.AuthInfo")
PublicKey = protojson.message_class("injective.crypto.v1beta1.ethsecp256k1.PubKey")
SignDoc = protojson.message_class("cosmos.tx.v1beta1.SignDoc")
TxRaw = protojson.message_class("cosmos.tx.v1beta1.TxRaw")


def vote_for(proposal_id: str) -> Json:
    return {
        "@type": "/cosmos.gov.v1.MsgVote",
        "proposal_id": proposal_id,
        "voter": OPERATOR.address,
        "option": "VOTE_OPTION_YES",
    }


class Sender:
    def __init__(self, rpc: Rpc, accounts: list[str]):
        self._rpc = rpc
        self._numbers = {address: number for number, address in enumerate(accounts)}
        self._sequences = dict.fromkeys(accounts, 0)

    def send(self, messages: list[Json]) -> Json | None:
        """The refusal, if the transaction fails its stateless checks and so enters no block."""
        messages = [LEADING_MESSAGE, *map(_prepared, messages)]
        signers = list(dict.fromkeys(map(protojson.signer_of, messages)))
        # The node leaves a fee payer's sequence alone, so no sender can be the payer.
        signed = base64.b64encode(self._signed(messages, [*signers, PAYER.address])).decode()
        reply = self._rpc.reply(("broadcast_tx_sync", {"tx": signed}))
        checked: Json = _refusal_in(reply["error"]) if "error" in reply else reply["result"]
        if checked["code"]:
            return checked
        for address in signers:
            self._sequences[address] += 1
        return None

    def _signed(self, messages: list[Json], signers: list[str]) -> bytes:
        authority = AuthInfo(
            fee={"gas_limit": GAS_LIMIT, "amount": ONE_COIN, "payer": PAYER.address}
        )
        for address in signers:
            if address not in BY_ADDRESS or address not in self._numbers:
                raise Unsupported(f"{address!r} cannot sign: it is no trace account in the bank")
            signer = authority.signer_infos.add(sequence=self._sequences[address])
            signer.mode_info.single.mode = "SIGN_MODE_DIRECT"
            signer.public_key.Pack(PublicKey(key=BY_ADDRESS[address].public_key), "/")
        parts = {
            "body_bytes": protojson.encode("cosmos.tx.v1beta1.TxBody", {"messages": messages}),
            "auth_info_bytes": authority.SerializeToString(),
        }
        signed = TxRaw(**parts)
        for address in signers:
            document = SignDoc(**parts, chain_id=CHAIN_ID, account_number=self._numbers[address])
            signed.signatures.append(BY_ADDRESS[address].sign(document.SerializeToString()))
        return bytes(signed.SerializeToString())


def _prepared(message: Json) -> Json:
    if message["@type"] == SUBMIT_PROPOSAL:
        formalities = {"title": "t", "summary": "s", "initial_deposit": ONE_COIN}
        return message | formalities | {"proposer": SEQUENCER.address}
    if message["@type"].startswith("/injective.oracle."):  # unwrapped, it would jump the queue
        sender = protojson.signer_of(message)
        return {"@type": "/cosmos.authz.v1beta1.MsgExec", "grantee": sender, "msgs": [message]}
    return message


def _refusal_in(error: Json) -> Json:
    pattern = r"code=(\d+), data=.*?, log='(.*)', codespace='(\w*)'"
    found = re.search(pattern, error.get("data", ""), re.DOTALL)
    if not found:
        raise RuntimeError(f"broadcast_tx_sync: {error}")
    return {"code": int(found[1]), "log": found[2], "codespace": found[3]}
