// `--max-surplus`: how many coins may belong to nobody.
#pragma once

#include "cli/command.h"
#include "invariants/audit.h"

namespace dexspec::cli {

Option max_surplus_option();

/// 0 for every denom if the option is not given. Throws `UsageError` if its value is malformed.
invariants::SurplusLimits chosen_surplus_limits(const Arguments& arguments);

}  // namespace dexspec::cli
