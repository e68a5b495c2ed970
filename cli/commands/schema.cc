// `dexspec schema`: prints the JSON Schema of the trace format.
#include "trace/schema.h"

#include "cli/commands/commands.h"
#include "cli/terminal.h"

namespace dexspec::cli {

Command schema_command() {
  return {.name = "schema",
          .summary = "Print the JSON Schema of a line of a trace.",
          .examples = {{"dexspec schema > trace.schema.json", "Save it for an editor."}},
          .run = [](const Arguments& /*arguments*/) {
            print(trace::json_schema());
            return Exit::holds;
          }};
}

}  // namespace dexspec::cli
