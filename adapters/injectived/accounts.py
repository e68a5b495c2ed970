"""The accounts that can sign: account i's private key is the SHA-256 of "dexspec account i"."""

import hashlib
from functools import cache
from itertools import chain
from typing import NamedTuple

import bech32
from Crypto.Hash import keccak
from cryptography.hazmat.primitives.asymmetric import ec

COUNT = 256

# Of the curve secp256k1.
ORDER = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141
GENERATOR_X = 0x79BE667EF9DCBBAC55A06295CE870B07029BFCDB2DCE28D959F2815B16F81798


def keccak256(data: bytes) -> bytes:
    return bytes(keccak.new(digest_bits=256, data=data).digest())


class Account:
    def __init__(self, label: int | str):
        self._secret = int.from_bytes(hashlib.sha256(f"dexspec account {label}".encode()).digest())
        point = ec.derive_private_key(self._secret, ec.SECP256K1()).public_key().public_numbers()
        self.public_key: bytes = bytes([2 + point.y % 2]) + point.x.to_bytes(32)
        self.raw = keccak256(point.x.to_bytes(32) + point.y.to_bytes(32))[12:]

    def sign(self, document: bytes) -> bytes:
        """ECDSA with the nonce 1, which gives the key away: never do this with a real one.

        These keys are public, and the curve arithmetic that a secret nonce needs would be a large
        part of a block's cost.
        """
        proof = (int.from_bytes(keccak256(document)) + GENERATOR_X * self._secret) % ORDER
        is_high = proof > ORDER // 2  # the node takes only the lower of the two valid values
        low = ORDER - proof if is_high else proof
        return GENERATOR_X.to_bytes(32) + low.to_bytes(32) + bytes([is_high])


account = cache(Account)

SEQUENCER = account("sequencer")  # signs every transaction first, which fixes their order
OPERATOR = account("operator")  # owns the validator, and votes for every proposal
PAYER = account("payer")  # pays every fee


class Profile(NamedTuple):
    """A header's `chain`."""

    prefix: str = "inj"
    denom: str = "inj"

    def __str__(self) -> str:
        return f"prefix={self.prefix},denom={self.denom}"

    def address(self, raw: bytes, kind: str = "") -> str:
        """`kind` is empty for an account, or `valoper` or `valcons`."""
        return _bech32(self.prefix + kind, raw)

    def module_address(self, name: str) -> str:
        return self.address(hashlib.sha256(name.encode()).digest()[:20])

    def owner(self, address: str) -> Account | None:
        everyone = chain((SEQUENCER, OPERATOR, PAYER), map(account, range(COUNT)))
        return next((each for each in everyone if self.address(each.raw) == address), None)


@cache
def _bech32(prefix: str, raw: bytes) -> str:
    return bech32.bech32_encode(prefix, bech32.convertbits(raw, 8, 5) or [])
