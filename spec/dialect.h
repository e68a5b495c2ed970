// What decides how a chain's records and addresses are written: its release and its profile.
#pragma once

#include <cstdint>
#include <string>

namespace dexspec {

/// A release decides which messages and fields exist, and their defaults. Changes of behaviour
/// are switches of a `RuleSet`.
enum class Release : std::uint8_t { v1_17, v1_18, v1_20 };

/// What a fork changes even if it changes no rule.
struct ChainProfile {
  std::string prefix = "inj";  ///< Of its addresses.
  std::string denom = "inj";   ///< Of its native token.
  friend bool operator==(const ChainProfile&, const ChainProfile&) = default;
};

struct Dialect {
  Release release = Release::v1_17;
  ChainProfile chain;
  friend bool operator==(const Dialect&, const Dialect&) = default;
};

/// That of this thread's innermost `DialectScope`, or else the default.
const Dialect& dialect();

/// Addresses are text in rules, hashes, keys and reports alike, so the dialect is not handed to
/// each. Whatever owns a chain opens a scope while it works on it: an implementation, the checker,
/// a generator, a reader, a writer.
class DialectScope {
 public:
  explicit DialectScope(Dialect chosen);
  DialectScope(const DialectScope&) = delete;
  DialectScope& operator=(const DialectScope&) = delete;
  ~DialectScope();

 private:
  Dialect chosen_;
  const Dialect* outer_;
};

}  // namespace dexspec
