// `dexspec check`: judges recorded results by the invariants alone.
#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/reports/trial_report.h"

namespace dexspec::cli {
namespace {

Exit check(const Arguments& arguments) {
  const harness::Trial trial{
      .recordings = harness::Recordings::required,
      .rules = overriding_rules(arguments),
      .setup = {.strict = arguments.has("--strict"), .stop = harness::Stop::at_difference}};
  return report_on_trial(trial, chosen_traces(arguments), arguments,
                         {.command = "check", .lists_passes = !arguments.has("--quiet")});
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .summary = "Check the invariants on recorded results, with no model.",
      .details =
          "Reads only each trace's messages and `expect`s, so it judges the output of any "
          "implementation. With no model to tell a known fault from a finding, every violation "
          "fails, and so does a recorded halt. Only premium_ignores_later_trades is known by its "
          "figures alone, and fails only with --strict. An invariant that no trace has data for is "
          "listed as not checked.",
      .operands = {traces_operand()},
      .options = {rules_option(),
                  chain_option(),
                  {.name = "--strict", .help = "Fail on that known fault too."},
                  jobs_option("Traces to check at once."),
                  allow_skips_option(),
                  quiet_option(),
                  json_option()},
      .examples = {{"dexspec check examples/spot-auction.jsonl", "Check one recording."},
                   {"dexspec check --json recordings", "Check a folder, for a program."}},
      .run = check};
}

}  // namespace dexspec::cli
