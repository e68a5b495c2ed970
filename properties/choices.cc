#include "properties/choices.h"

namespace dexspec::properties {

std::uint64_t SeededChoices::below(std::uint64_t bound) {
  state_ += 0x9e3779b97f4a7c15;
  std::uint64_t mixed = state_;
  mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
  mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
  return (mixed ^ (mixed >> 31)) % bound;
}

std::uint64_t ByteChoices::below(std::uint64_t bound) {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 64 && ((bound - 1) >> shift) != 0 && !bytes_.empty(); shift += 8) {
    value |= std::uint64_t{bytes_.front()} << shift;
    bytes_ = bytes_.subspan(1);
  }
  return value % bound;
}

std::uint64_t RecordedChoices::below(std::uint64_t bound) {
  const std::uint64_t value = source_.below(bound);
  for (int shift = 0; shift < 64 && ((bound - 1) >> shift) != 0; shift += 8) {
    bytes_.push_back(static_cast<std::uint8_t>(value >> shift));
  }
  return value;
}

}  // namespace dexspec::properties
