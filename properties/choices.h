// The one source of every decision that a generator makes: a seed, or a fuzzer's bytes.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>
#include <vector>

namespace dexspec::properties {

/// Compilers differ in the order in which they evaluate arguments and operands. For a seed to give
/// the same trace everywhere, draw at most once in a statement, or inside a braced list.
class Choices {
 public:
  virtual ~Choices() = default;

  /// A number from 0 to `bound - 1`. Requires `bound > 0`. Generators read 0 as the plainest
  /// choice.
  virtual std::uint64_t below(std::uint64_t bound) = 0;

  /// Whether all further choices are 0, so that there is no point in going on.
  [[nodiscard]] virtual bool exhausted() const { return false; }

  /// Both ends included.
  std::int64_t between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(below(static_cast<std::uint64_t>(most - least) + 1));
  }
  bool one_in(std::uint64_t odds) { return below(odds) == odds - 1; }
  bool percent(std::uint64_t chance) { return below(100) + chance >= 100; }

  /// Requires at least one option.
  template <class Options>
  const auto& among(const Options& options) {
    return *std::next(std::begin(options), static_cast<std::ptrdiff_t>(below(std::size(options))));
  }
  template <class Option>
  Option among(std::initializer_list<Option> options) {
    return options.begin()[below(options.size())];
  }
};

/// SplitMix64. The standard library's distributions differ between platforms; this does not.
class SeededChoices final : public Choices {
 public:
  explicit SeededChoices(std::uint64_t seed) : state_{seed} {}
  std::uint64_t below(std::uint64_t bound) override;

 private:
  std::uint64_t state_;
};

/// Spends as few bytes on a choice as its bound needs, so that a changed byte changes one choice.
/// The bytes must outlive it.
class ByteChoices final : public Choices {
 public:
  explicit ByteChoices(std::span<const std::uint8_t> bytes) : bytes_{bytes} {}
  std::uint64_t below(std::uint64_t bound) override;
  [[nodiscard]] bool exhausted() const override { return bytes_.empty(); }

 private:
  std::span<const std::uint8_t> bytes_;
};

/// Passes another source's choices on, and keeps the bytes from which `ByteChoices` repeats them.
/// This turns a seed into an entry of a fuzzer's corpus.
class RecordedChoices final : public Choices {
 public:
  explicit RecordedChoices(Choices& source) : source_{source} {}
  std::uint64_t below(std::uint64_t bound) override;
  [[nodiscard]] const std::vector<std::uint8_t>& bytes() const { return bytes_; }

 private:
  Choices& source_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace dexspec::properties
