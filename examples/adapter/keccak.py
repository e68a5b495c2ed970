"""Keccak-256. The `sha3_256` of hashlib pads its input differently, so it gives other hashes."""

import struct

RATE = 136  # bytes of input for each permutation
MASK = 2**64 - 1
DOUBLE = 2**64 + 1  # a lane times this is the lane twice over, so that a shift rotates it


def keccak(data: bytes) -> bytes:
    padded = bytearray(data + b"\x01" + bytes(-(len(data) + 1) % RATE))
    padded[-1] |= 0x80
    lanes = [0] * 25
    for words in struct.iter_unpack("<17Q", padded):
        lanes[:17] = [lane ^ word for lane, word in zip(lanes, words, strict=False)]
        lanes = permute(lanes)
    return struct.pack("<4Q", *lanes[:4])


def permute(lanes: list[int]) -> list[int]:
    """The lane in column x of row y is at x + 5y. The steps have their names from FIPS 202."""
    for constant in ROUND_CONSTANTS:
        sums = [lanes[a] ^ lanes[b] ^ lanes[c] ^ lanes[d] ^ lanes[e] for a, b, c, d, e in COLUMNS]
        theta = [sums[x - 1] ^ sums[x - 4] * DOUBLE >> 63 & MASK for x in ROW]
        moved = [(lanes[at] ^ theta[x]) * DOUBLE >> shift & MASK for at, x, shift in RHO_AND_PI]
        lanes = [moved[a] ^ (moved[b] ^ MASK) & moved[c] for a, b, c in CHI]
        lanes[0] ^= constant
    return lanes


def rho_and_pi() -> list[tuple[int, int, int]]:
    """For each lane: the place and the column that it comes from, and the shift that rotates it."""
    sources = [(0, 0, 0)] * 25
    x, y = 1, 0
    for step in range(1, 25):
        row = (2 * x + 3 * y) % 5
        sources[y + 5 * row] = (x + 5 * y, x, -(step * (step + 1) // 2) % 64)
        x, y = y, row
    return sources


def round_constants() -> list[int]:
    constants, register = [0] * 24, 1
    for step in range(24 * 7):
        constants[step // 7] |= (register & 1) << 2 ** (step % 7) - 1
        register = (register << 1 ^ (register >> 7) * 0x71) & 0xFF
    return constants


ROW = range(5)
COLUMNS = [tuple(range(x, 25, 5)) for x in ROW]
RHO_AND_PI = rho_and_pi()
CHI = [(x + 5 * y, (x + 1) % 5 + 5 * y, (x + 2) % 5 + 5 * y) for y in ROW for x in ROW]
ROUND_CONSTANTS = round_constants()
