#include "engine/hashing/keccak.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>
#include <vector>

namespace dexspec::engine {
namespace {

static_assert(std::endian::native == std::endian::little, "bytes are read as little-endian words");

using Word = std::uint64_t;
constexpr std::size_t state_words = 25;

/// The constants of the step iota, from the shift register of FIPS 202, section 3.2.5.
constexpr auto round_constants = [] {
  std::array<Word, 24> constants{};
  unsigned shift_register = 1;
  for (Word& constant : constants) {
    for (int bit = 0; bit < 7; ++bit) {
      constant |= Word{shift_register & 1} << ((1 << bit) - 1);
      shift_register = (shift_register << 1 ^ (shift_register >> 7) * 0x71) & 0xff;
    }
  }
  return constants;
}();

/// The offsets of the step rho, by x + 5y.
constexpr auto rotations = [] {
  std::array<int, state_words> offsets{};
  for (int step = 0, x = 1, y = 0; step < 24; ++step) {
    offsets[x + 5 * y] = (step + 1) * (step + 2) / 2 % 64;
    x = std::exchange(y, (2 * x + 3 * y) % 5);
  }
  return offsets;
}();

/// The steps theta, rho and pi for the word that ends up at `To`.
template <std::size_t To, class Lane>
[[gnu::always_inline]] inline void move_word(Lane& to, const Lane* state, const Lane* effect) {
  constexpr std::size_t column = (To % 5 + 3 * (To / 5)) % 5;
  constexpr std::size_t from = column + 5 * (To % 5);
  constexpr int bits = rotations[from];
  to = state[from] ^ effect[column];
  if constexpr (bits != 0) to = to << bits | to >> (64 - bits);
}

template <std::size_t Row, class Lane, std::size_t... X>
[[gnu::always_inline]] inline void next_row(Lane* next, const Lane* state, const Lane* effect,
                                            std::index_sequence<X...>) {
  Lane row[5];
  (move_word<5 * Row + X>(row[X], state, effect), ...);
  ((next[5 * Row + X] = row[X] ^ (~row[(X + 1) % 5] & row[(X + 2) % 5])), ...);
}

template <class Lane, std::size_t... X>
[[gnu::always_inline]] inline void next_round(Lane* next, const Lane* state, Word constant,
                                              std::index_sequence<X...> five) {
  const Lane parity[]{(state[X] ^ state[X + 5] ^ state[X + 10] ^ state[X + 15] ^ state[X + 20])...};
  const Lane effect[]{
      (parity[(X + 4) % 5] ^ (parity[(X + 1) % 5] << 1 | parity[(X + 1) % 5] >> 63))...};
  (next_row<X>(next, state, effect, five), ...);
  next[0] ^= constant;
}

/// Hashes as many messages as a `Lane` has words. Spare lanes repeat the last message.
template <class Lane>
[[gnu::always_inline]] inline void hash_group(const Word* messages, std::size_t blocks,
                                              std::span<Digest> digests) {
  constexpr std::size_t width = sizeof(Lane) / sizeof(Word);
  Lane state[state_words]{};
  Lane other[state_words];
  for (std::size_t block = 0; block < blocks; ++block) {
    Word across[block_words][width];
    for (std::size_t lane = 0; lane < width; ++lane) {
      const std::size_t message = std::min(lane, digests.size() - 1);
      const Word* const words = messages + (message * blocks + block) * block_words;
#pragma GCC unroll 17
      for (std::size_t at = 0; at < block_words; ++at) across[at][lane] = words[at];
    }
#pragma GCC unroll 17
    for (std::size_t at = 0; at < block_words; ++at) {
      Lane input;
      std::memcpy(&input, across[at], sizeof input);
      state[at] ^= input;
    }
    for (std::size_t round = 0; round < round_constants.size(); round += 2) {
      next_round(other, state, round_constants[round], std::make_index_sequence<5>{});
      next_round(state, other, round_constants[round + 1], std::make_index_sequence<5>{});
    }
  }
  const Lane first[]{state[0], state[1], state[2], state[3]};
  Word out[4][width];
  std::memcpy(out, first, sizeof out);
  for (std::size_t lane = 0; lane < digests.size(); ++lane) {
    digests[lane] = {out[0][lane], out[1][lane], out[2][lane], out[3][lane]};
  }
}

void hash_one(const Word* messages, std::size_t blocks, std::span<Digest> digests) {
  hash_group<Word>(messages, blocks, digests);
}

#ifdef __x86_64__
using FourWords = Word __attribute__((vector_size(32)));
using EightWords = Word __attribute__((vector_size(64)));

[[gnu::target("avx2")]] void hash_four(const Word* messages, std::size_t blocks,
                                       std::span<Digest> digests) {
  hash_group<FourWords>(messages, blocks, digests);
}

[[gnu::target("avx512f")]] void hash_eight(const Word* messages, std::size_t blocks,
                                           std::span<Digest> digests) {
  hash_group<EightWords>(messages, blocks, digests);
}
#endif

}  // namespace

Lanes widest_lanes() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return Lanes::avx512;
  if (__builtin_cpu_supports("avx2")) return Lanes::avx2;
#endif
  return Lanes::portable;
}

Digest keccak(std::string_view message) {
  const std::size_t blocks = message.size() / (block_words * sizeof(Word)) + 1;
  std::vector<Word> padded(blocks * block_words);
  std::ranges::copy(message, reinterpret_cast<char*>(padded.data()));
  pad_message(padded, message.size());
  Digest digest;
  hash_one(padded.data(), blocks, {&digest, 1});
  return digest;
}

void keccak_each(const Word* messages, std::size_t blocks, std::span<Digest> digests, Lanes lanes) {
  auto* hash = hash_one;
#ifdef __x86_64__
  if (lanes != Lanes::portable) hash = lanes == Lanes::avx2 ? hash_four : hash_eight;
#endif
  while (!digests.empty()) {
    const std::size_t count = std::min(static_cast<std::size_t>(lanes), digests.size());
    hash(messages, blocks, digests.first(count));
    messages += count * blocks * block_words;
    digests = digests.subspan(count);
  }
}

}  // namespace dexspec::engine
