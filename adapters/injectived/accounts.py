"""The accounts that can sign: account i's private key is the SHA-256 of "dexspec account i"."""

import hashlib
from functools import cache

import bech32
import coincurve
from Crypto.Hash import keccak

COUNT = 256


def keccak256(data: bytes) -> bytes:
    return bytes(keccak.new(digest_bits=256, data=data).digest())


@cache
def address_text(raw: bytes, prefix: str = "inj") -> str:
    return str(bech32.bech32_encode(prefix, bech32.convertbits(raw, 8, 5)))


def module_address(name: str) -> str:
    return address_text(hashlib.sha256(name.encode()).digest()[:20])


class Account:
    def __init__(self, label: int | str):
        secret = hashlib.sha256(f"dexspec account {label}".encode()).digest()
        self._key = coincurve.PrivateKey(secret)
        self.public_key: bytes = self._key.public_key.format()
        self.raw = keccak256(self._key.public_key.format(compressed=False)[1:])[12:]
        self.address = address_text(self.raw)

    def sign(self, document: bytes) -> bytes:
        return bytes(self._key.sign_recoverable(document, hasher=keccak256))


SEQUENCER = Account("sequencer")  # signs every transaction first, which fixes their order
OPERATOR = Account("operator")  # owns the validator, and votes for every proposal
PAYER = Account("payer")  # pays every fee

BY_ADDRESS = {
    account.address: account
    for account in (SEQUENCER, OPERATOR, PAYER, *map(Account, range(COUNT)))
}
