// From a command's words to its arguments.
#pragma once

#include "cli/command.h"

namespace dexspec::cli {

/// `words` follow the command's name. Nothing if they ask for help. Throws `UsageError`.
std::optional<Arguments> parse_arguments(const Command& command, std::vector<std::string> words);

}  // namespace dexspec::cli
