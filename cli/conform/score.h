// What became of each trace, and the score by area and by rule that follows from it.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "cli/conform/judge.h"

namespace dexspec::cli {

enum class Status : std::uint8_t {
  passed,
  accepted,  ///< It differs, but only in ways that the user accepts.
  failed,
  skipped,
  error,  ///< The trace could not be read.
};
inline constexpr std::array<std::string_view, 5> status_names{"passed", "accepted", "failed",
                                                              "skipped", "error"};
inline std::string_view name_of(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

struct TraceFile {
  std::string path;
  std::string name;  ///< As reports show it.
  std::string area;  ///< The name of its folder.
};

TraceFile trace_file(const std::string& path);

struct Outcome {
  TraceFile file;
  Status status = Status::passed;
  std::size_t blocks = 0;  ///< That were answered, after the header.
  std::optional<Mismatch> mismatch;
  std::string reason;                          ///< For any other failure, a skip or an error.
  std::string log;                             ///< The end of the adapter's.
  std::vector<std::string_view> failed_rules;  ///< The rules or invariants at the failure.
  std::set<std::string_view> passed_rules;     ///< Those of the blocks that agreed.
  std::set<std::size_t> accepted;              ///< See `Judgement`.
};

struct StatusCounts {
  std::array<std::int64_t, status_names.size()> counts{};
  std::int64_t& operator[](Status status) { return counts.at(static_cast<std::size_t>(status)); }
  std::int64_t operator[](Status status) const {
    return counts.at(static_cast<std::size_t>(status));
  }
};

/// Counts of traces. One trace counts for a rule once, and as failed if it did both.
struct RuleScore {
  std::int64_t passed = 0;
  std::int64_t failed = 0;
  /// `failed` if any trace did, else `passed` if any did, else `never reached`.
  [[nodiscard]] std::string_view status() const;
};

struct Score {
  StatusCounts total;
  std::map<std::string, StatusCounts> areas;
  std::map<std::string_view, RuleScore> rules;  ///< Every rule of the specification.
  std::map<std::string, std::int64_t> kinds;    ///< Of first differences.
};

Score score_of(std::span<const Outcome> outcomes);

/// `12 passed, 1 failed, 0 skipped`, and the other counts if they are not zero.
std::string summary_of(const StatusCounts& counts);

/// The rules that failed, those that fewest traces speak for first.
std::vector<std::pair<std::string_view, RuleScore>> failed_rules(const Score& score);

}  // namespace dexspec::cli
