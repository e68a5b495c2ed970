// The options that `gen`, `shrink` and `campaign` share.
#pragma once

#include <chrono>

#include "cli/command.h"
#include "properties/generator.h"

namespace dexspec::cli {

Option blocks_option();              ///< `--blocks N`, preset to 100.
Option focus_option();               ///< `--focus AREA`
Option generated_messages_option();  ///< `--messages TYPES`
Option strict_option();              ///< `--strict`

/// All but the style. Throws `UsageError` for a message that the chosen rules do not have.
properties::Recipe chosen_recipe(const Arguments& arguments);

/// An option's value such as `90`, `90s`, `30m`, `8h` or `2d`. Throws `UsageError` if it is
/// malformed.
std::optional<std::chrono::seconds> chosen_time(const Arguments& arguments,
                                                const std::string& name);

}  // namespace dexspec::cli
