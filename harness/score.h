// What became of each of many traces, and the score by area and by rule that follows from it.
#pragma once

#include <chrono>
#include <span>

#include "harness/verdict.h"

namespace dexspec::harness {

struct TraceFile {
  std::string path;
  std::string name;  ///< As reports show it.
  std::string area;  ///< The name of its folder.
};

struct Outcome {
  TraceFile file;
  Verdict verdict;
  std::vector<std::string_view> failed_rules;  ///< The rules or invariants at the failure.
  std::vector<std::string_view> passed_rules;  ///< Those of the blocks that agreed.
  std::chrono::milliseconds time{};
};

/// Of a verdict with a failure. One kind of difference is one cause, in whichever phase it shows.
std::string shared_cause(const Verdict& verdict);

/// Counts of traces.
struct StatusCounts {
  std::map<Status, std::int64_t> counts;
  std::int64_t operator[](Status status) const {
    return counts.contains(status) ? counts.at(status) : 0;
  }
};

/// Counts of traces. One trace counts for a rule once, and as failed if it did both.
struct RuleScore {
  std::int64_t passed = 0;
  std::int64_t failed = 0;
  /// `failed` if any trace did, else `passed` if any did, else `never reached`.
  [[nodiscard]] std::string_view status() const;
};

/// Traces that failed for one cause, or were skipped for one reason, in their order.
using Groups = std::map<std::string, std::vector<const Outcome*>>;

/// It points into the outcomes that it was made of.
struct Score {
  Compared compared;
  Groups causes;
  Groups skips;
  StatusCounts total;
  std::map<std::string, StatusCounts> areas;
  std::map<std::string_view, RuleScore> rules;  ///< Every rule of the specification.
  std::map<std::string, std::int64_t> kinds;    ///< Of first differences.
};

Score score_of(std::span<const Outcome> outcomes);

/// The rules that failed, those that fewest traces speak for first.
std::vector<std::pair<std::string_view, RuleScore>> failed_rules(const Score& score);

}  // namespace dexspec::harness
