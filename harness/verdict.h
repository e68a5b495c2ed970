// What became of one chain.
#pragma once

#include <map>

#include "harness/compare.h"
#include "invariants/checker.h"
#include "support/json/text.h"

namespace dexspec::harness {

enum class Status : std::uint8_t {
  passed,
  accepted,   ///< It differs, but only in ways that the user accepts.
  unchecked,  ///< There were two sides, but nothing in scope that they both gave.
  failed,
  skipped,
  error,  ///< The trace could not be read.
};
BOOST_DESCRIBE_ENUM(Status, passed, accepted, unchecked, failed, skipped, error)

struct Failure {
  enum class Kind : std::uint8_t {
    mismatch,   ///< The two sides' results, or their fault marks, differ.
    violation,  ///< An invariant is broken.
    crash,      ///< An implementation threw, or an adapter broke down.
  };
  BOOST_DESCRIBE_NESTED_ENUM(Kind, mismatch, violation, crash)

  Kind kind{};
  /// The same for all failures of one sort, with no ids or amounts in it: `mismatch in
  /// state.balances.total_balance`, `violation of longs_equal_shorts`.
  std::string cause;
  std::int64_t height = 1;
  std::string detail;  ///< Indented lines for a person.
};

inline constexpr std::string_view exception_in_model = "exception in the model";
inline constexpr std::string_view mismatch_in_marks = "mismatch in the marks of known faults";

/// The cause, the block and the detail.
std::string describe(const Failure& failure);

/// Where the rest of a chain is out of scope.
struct Skip {
  std::string reason;
  std::int64_t height = 1;
  std::optional<std::size_t> transaction;  ///< If it is known.
};

/// Its `height`, and its `transaction` if that is known.
support::JsonObject place_json(const Skip& skip);

/// `header`, `block 4` or `block 4, transaction 0`.
std::string place_text(std::int64_t height, std::optional<std::size_t> transaction = {});

/// What every side ran, after the header.
struct Work {
  std::uint64_t blocks = 0;
  std::uint64_t transactions = 0;
  std::uint64_t successes = 0;  ///< Transactions with code 0.
  std::uint64_t messages = 0;

  Work& operator+=(const Work& more);
};

struct SeenViolation {
  std::int64_t height = 0;
  invariants::Violation violation;
};

struct Verdict {
  std::optional<Failure> failure;  ///< The first.
  std::optional<Difference> difference;
  std::optional<Skip> skip;
  std::string error;         ///< Why the trace could not be read.
  std::string remark;        ///< What neither a difference nor a violation says of a failure.
  bool has_crashed = false;  ///< Also if that was not the first failure.
  std::string log;           ///< The end of the adapter's, if it broke down or halted.

  Work work;
  std::uint64_t blocks_left = 0;  ///< In a file, after the last that ran.
  std::optional<std::int64_t> halted_at;
  std::set<Fault> faults;  ///< The known faults that it met.

  std::uint64_t lines_compared = 0;  ///< The header included.
  Compared compared;
  std::set<std::size_t> accepted;  ///< See `Comparison`.

  std::vector<SeenViolation> violations;  ///< The first few of each known fault, and of findings.
  std::map<std::optional<Fault>, std::size_t> violation_counts;
  /// The invariants that a recording had no data for.
  std::optional<std::vector<invariants::NotChecked>> not_checked;
  invariants::CoarseDust coarse_dust;

  /// A failure before a skip stays a failure, so that allowing skips cannot hide it.
  [[nodiscard]] Status status() const;
  /// The error, or the remark and the skip with its place. Empty if there is none.
  [[nodiscard]] std::string reason() const;
};

}  // namespace dexspec::harness
