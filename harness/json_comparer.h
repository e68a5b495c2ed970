// Walks two results as JSON, which can leave parts out, go on past a difference, and name its
// place.
#pragma once

#include "harness/compare.h"
#include "support/json/document.h"

namespace dexspec::harness {

/// Both are objects. Values must agree as text.
Comparison compare_json(const Block& block, support::Json expected, support::Json actual,
                        const Scope& scope, std::string_view trace_name);

bool says_halt(support::Json result);

}  // namespace dexspec::harness
