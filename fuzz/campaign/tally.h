// The results of a campaign's seeds, and their sum. The sum does not depend on their order.
#pragma once

#include <map>

#include "harness/verdict.h"
#include "properties/generator.h"
#include "support/json/document.h"

namespace dexspec::fuzz {

/// One line of a campaign's journal.
struct Outcome {
  std::uint64_t seed = 0;
  properties::Style style{};
  harness::Verdict verdict;
  std::set<std::string> rules;  ///< A journal keeps only those that no earlier line has.
};

std::string to_json(const Outcome& outcome);
/// Throws `InputError`.
Outcome decode_outcome(support::Json json);

struct Counts : harness::Work {
  std::uint64_t traces = 0;
  std::uint64_t traces_with_known_faults = 0;

  void add(const harness::Verdict& verdict);
};

/// The seeds that failed with one cause.
struct Finding {
  std::set<std::uint64_t> seeds;
  harness::Failure failure;  ///< Of the lowest seed, which stands for them all.
};

/// The seeds that were skipped for one reason.
struct Skips {
  std::set<std::uint64_t> seeds;
  std::optional<harness::Skip> place;  ///< Of the lowest seed. An older journal has none.
};

struct Tally {
  std::map<std::uint64_t, harness::Status> seeds;
  /// Those that first reached some rule. Between them they reach every rule that any seed does.
  std::set<std::uint64_t> pioneers;
  Counts all;
  harness::Compared compared;
  /// Whether the other side ran and agreed on anything that is worth a pass.
  bool has_evidence = false;
  std::map<properties::Style, Counts> by_style;
  std::set<std::string> rules;
  std::map<Fault, std::uint64_t> known_faults;  ///< In how many traces each was met.
  std::map<std::string, Skips> skipped;         ///< By reason.
  std::map<std::string, Finding> findings;      ///< By cause.

  [[nodiscard]] std::size_t count(harness::Status status) const;

  /// A seed counts once, however often it is added.
  void add(const Outcome& outcome);
};

}  // namespace dexspec::fuzz
