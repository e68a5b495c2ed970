// The options of the commands that talk to an adapter.
#pragma once

#include <chrono>

#include "cli/command.h"

namespace dexspec::cli {

Option against_option(bool required = false);  ///< `--against CMD`; see `harness::adapter_command`.
Option timeout_option();                       ///< `--timeout SECONDS`

std::chrono::seconds patience_of(const Arguments& arguments);

}  // namespace dexspec::cli
