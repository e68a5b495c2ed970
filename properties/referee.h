// Runs one chain through the model, a rival implementation and the invariants, up to the first
// failure. The property suites, the fuzzers, the shrinker and campaigns all judge with it.
#pragma once

#include <set>

#include "properties/generator.h"
#include "spec/implementation.h"
#include "trace/compare.h"
#include "trace/reader.h"

namespace dexspec::properties {

struct Failure {
  enum class Kind : std::uint8_t {
    mismatch,   ///< The rival's result, or its fault marks, differ from the model's.
    violation,  ///< The model's result breaks an invariant.
    crash,      ///< An implementation threw, or an adapter broke down.
  };
  BOOST_DESCRIBE_NESTED_ENUM(Kind, mismatch, violation, crash)

  Kind kind{};
  /// The same for all failures of one sort, with no ids or amounts in it: `mismatch in
  /// state.balances.total_balance`, `violation of longs_equal_shorts`.
  std::string cause;
  std::int64_t height = 1;
  std::string detail;  ///< Lines for a person.
};

inline constexpr std::string_view exception_in_model = "exception in the model";
inline constexpr std::string_view mismatch_in_marks = "mismatch in the marks of known faults";

struct Verdict {
  std::optional<Failure> failure;
  std::string skipped;     ///< Why the chain was not run to its end, if it is out of scope.
  std::set<Fault> faults;  ///< The known faults that the model met.
  std::uint64_t blocks = 0;
  std::uint64_t transactions = 0;
  std::uint64_t successes = 0;  ///< Transactions with code 0.
  std::uint64_t messages = 0;
};

/// Any implementation can take the model's place: `Referee{.model = engine}` judges the engine by
/// the invariants alone.
struct Referee {
  Implementation& model;
  Implementation* rival = nullptr;
  bool check_invariants = true;
  bool strict = false;  ///< A violation that a known fault explains is a failure too.

  /// Runs the blocks of `input` under its header's rules, and ignores its expectations. `played`
  /// receives the chain as far as it ran, with the model's results.
  Verdict replay(const trace::Trace& input, trace::Trace* played = nullptr) const;

  /// Generates a chain while it runs. It ends early at a halt, or when `choices` are exhausted.
  Verdict play(Choices& choices, const Recipe& recipe, trace::Trace* played = nullptr) const;
};

/// A difference between the model's result, as expected, and a rival's, as actual.
Failure mismatch(const trace::Difference& difference, std::string_view rival_name);

/// The cause, the block and the detail.
std::string describe(const Failure& failure);

}  // namespace dexspec::properties
