// How large input may be. docs/trace-format.md states the same figures.
#pragma once

#include <cstddef>

namespace dexspec::support {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// Bytes of one line of a trace, after decompression.
inline constexpr std::size_t longest_line = 64 * mebibyte;
/// Bytes that the lists of one line may take in memory, since `{}` can stand for a large record.
inline constexpr std::size_t largest_decoded_line = 256 * mebibyte;
/// Arrays and objects inside one another.
inline constexpr std::size_t deepest_nesting = 64;
/// Characters of one number.
inline constexpr std::size_t longest_number = 256;

}  // namespace dexspec::support
