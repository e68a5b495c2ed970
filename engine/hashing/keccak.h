// Keccak-256, for one message or for several side by side in vector registers.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace dexspec::engine {

/// The 32 bytes of a hash, as little-endian words.
using Digest = std::array<std::uint64_t, 4>;

/// One permutation absorbs a block of this many words.
inline constexpr std::size_t block_words = 17;

/// The value is the number of messages that are hashed at once.
enum class Lanes : std::uint8_t { portable = 1, avx2 = 4, avx512 = 8 };

/// The widest that this processor has. It has the narrower ones too.
Lanes widest_lanes();

Digest keccak(std::string_view message);

/// Pads a message of `size` bytes that lies at the start of otherwise zero `blocks`.
inline void pad_message(std::span<std::uint64_t> blocks, std::size_t size) {
  blocks[size / 8] |= std::uint64_t{1} << (size % 8 * 8);
  blocks.back() |= std::uint64_t{1} << 63;
}

/// Hashes padded messages of `blocks` blocks each, which lie end to end, one for each digest.
void keccak_each(const std::uint64_t* messages, std::size_t blocks, std::span<Digest> digests,
                 Lanes lanes);

}  // namespace dexspec::engine
