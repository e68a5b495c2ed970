// The options that narrow what an implementation is held to.
#pragma once

#include <set>

#include "cli/command.h"
#include "harness/scope.h"

namespace dexspec::cli {

Option compare_option();  ///< `--compare PARTS`, preset to `all`.
Option accept_option();   ///< `--accept FILE`
/// `--messages TYPES`. `effect` completes its help.
Option messages_option(const std::string& effect);

harness::Scope chosen_scope(const Arguments& arguments);
/// Whole types. Empty without the option.
std::set<std::string> chosen_messages(const Arguments& arguments);

}  // namespace dexspec::cli
