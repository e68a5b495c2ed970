// `dexspec check`: judges recorded results by the invariants alone.
#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/verdicts.h"
#include "trace/find.h"

namespace dexspec::cli {
namespace {

Exit check(const Arguments& arguments) {
  ReplayOptions options{.rules = overriding_rules(arguments)};
  const std::vector<std::string> paths = trace::find_traces(arguments.list("TRACE"));
  return report_on_traces(paths, arguments, true, [&](const auto& path, auto before_block) {
    options.before_block = std::move(before_block);
    return check_recording(path, options);
  });
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Check the invariants on recorded results, with no model.",
          .details =
              "Reads only each trace's messages and `expect`s, so it judges the output of any "
              "implementation. With no model to tell a known fault from a finding, every violation "
              "fails, and so does a recorded halt. An invariant that no trace has data for is "
              "listed as not checked.",
          .operands = {traces_operand()},
          .options = {rules_option(), allow_skips_option(), quiet_option(), json_option()},
          .examples = {{"dexspec check examples/spot-auction.jsonl", "Check one recording."},
                       {"dexspec check --json recordings", "Check a folder, for a program."}},
          .run = check};
}

}  // namespace dexspec::cli
