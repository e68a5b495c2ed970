// Compares an adapter's answers with what is expected, within a scope.
//
// Unlike trace/compare.h, it compares JSON with JSON. An answer may be partial, or hold events that
// the specification lacks, and the comparison must be able to go on past a difference.
#pragma once

#include <optional>
#include <set>
#include <span>

#include "cli/conform/scope.h"
#include "trace/compare.h"

namespace dexspec::cli {

struct Mismatch {
  trace::Difference difference;
  /// The field without its indexes and keys, which similar differences share: `code`,
  /// `state.balances.total_balance`, `EventBatchSpotExecution.trades.fee`.
  std::string kind;
};

struct Judgement {
  std::optional<Mismatch> mismatch;  ///< The first that is not accepted.
  std::set<std::size_t> accepted;    ///< The line numbers of the acceptances that applied.
};

struct Scope {
  Parts parts;
  std::vector<Acceptance> acceptances;
};

/// `expected` and `answer` are objects. A header is the empty block 1.
Judgement judge(const Scope& scope, std::string_view trace_name, const Block& block,
                support::Json expected, support::Json answer);

}  // namespace dexspec::cli
