// The one comparison of two results, exact within a scope. Only free text is never compared.
#pragma once

#include <set>
#include <variant>

#include "harness/difference.h"
#include "harness/scope.h"
#include "spec/block.h"

namespace dexspec::harness {

/// One side's result of a block: records, or else a JSON object's text, since an adapter's answer
/// and a hand-written `expect` may hold less or more than records can. A header is the empty
/// block 1.
using Result = std::variant<BlockResult, std::string>;

bool is_halt(const Result& result);

/// How much both sides gave and agreed on.
struct Compared {
  std::uint64_t outcomes = 0;  ///< Of transactions and proposals, and halts.
  std::uint64_t responses = 0;
  std::uint64_t events = 0;
  std::uint64_t state_keys = 0;
  /// Expectations that nothing at all happens, or that a list is empty. A part that is chosen but
  /// empty on both sides is none: an adapter that knows nothing agrees with that.
  std::uint64_t absences = 0;

  [[nodiscard]] bool any() const {
    return outcomes + responses + events + state_keys + absences > 0;
  }
  Compared& operator+=(const Compared& more);
};
BOOST_DESCRIBE_STRUCT(Compared, (), (outcomes, responses, events, state_keys, absences))

/// `3 outcomes, 2 responses, 5 events, 40 state keys`, or `nothing`.
std::string describe(const Compared& compared);
std::string to_json(const Compared& compared);

struct Comparison {
  std::optional<Difference> difference;  ///< The first not accepted, in the order of a block.
  std::set<std::size_t> accepted;        ///< The line numbers of the acceptances that applied.
  Compared compared;
};

Comparison compare(const Block& block, const Result& expected, const Result& actual,
                   const Scope& scope = {}, std::string_view trace_name = {});

}  // namespace dexspec::harness
