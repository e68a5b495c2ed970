// Cuts a failing trace down while it fails in the same way.
#pragma once

#include <functional>

#include "harness/verdict.h"
#include "trace/reader.h"

namespace dexspec::harness {

/// How a trace without expectations fails, if it does.
using Judge = std::function<std::optional<Failure>(const trace::Trace&)>;

struct Shrunk {
  trace::Trace trace;  ///< Without expectations.
  Failure failure;
  std::size_t attempts = 0;  ///< How many traces the judge was asked about.
};

/// Removes blocks, transactions and messages, then simplifies numbers and the genesis, while
/// `judge` gives the cause of `failure`. `go_on` is asked before each attempt, with the best so
/// far.
Shrunk shrink(trace::Trace failing, Failure failure, const Judge& judge,
              const std::function<bool(const Shrunk&)>& go_on = {});

std::size_t count_messages(const trace::Trace& trace);

}  // namespace dexspec::harness
