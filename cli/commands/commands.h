// Every command of the program. Each is defined in the file of its name.
#pragma once

#include "cli/command.h"

namespace dexspec::cli {

Command run_command();
Command fill_command();
Command import_command();
Command check_command();
Command audit_command();
Command serve_command();
Command conform_command();
Command gen_command();
Command campaign_command();
Command shrink_command();
Command prove_command();
Command explain_command();
Command market_command();
Command rules_command();
Command schema_command();

}  // namespace dexspec::cli
