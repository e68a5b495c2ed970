// The commands, described for people and for shells.
#pragma once

#include <span>

#include "cli/command.h"

namespace dexspec::cli {

inline constexpr std::string_view version = "0.1.0";

std::string program_help(std::span<const Command> commands);
std::string command_help(const Command& command);

/// In roff.
std::string manual_page(std::span<const Command> commands);

/// `shell` is `bash`, `zsh` or `fish`; any other is a `UsageError`.
std::string completion_script(std::span<const Command> commands, std::string_view shell);

}  // namespace dexspec::cli
