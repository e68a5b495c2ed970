// `dexspec run`: replays traces and reports on each.
#include "cli/commands/commands.h"
#include "cli/implementations.h"
#include "cli/options.h"
#include "cli/reports/report_file.h"
#include "cli/reports/trial_report.h"
#include "cli/scope_options.h"

namespace dexspec::cli {
namespace {

Exit run(const Arguments& arguments) {
  const std::string name = arguments.text("--impl");
  const bool is_partial = arguments.has("--partial");
  harness::Scope scope = chosen_scope(arguments);
  scope.only_given = is_partial;
  const harness::Trial trial{
      .make_subject = [&] { return make_implementation(name); },
      .recordings = is_partial ? harness::Recordings::taken_as_given : harness::Recordings::taken,
      .rules = overriding_rules(arguments),
      .setup = {.scope = scope,
                .invariants = !arguments.has("--no-invariants"),
                .strict = arguments.has("--strict"),
                .stop = harness::Stop::at_difference}};
  return report_on_trial(
      trial, chosen_traces(arguments), arguments,
      {.command = "run", .title = "Replay on " + name, .lists_passes = !arguments.has("--quiet")});
}

}  // namespace

Command run_command() {
  return {.name = "run",
          .summary = "Replay traces, compare every result, and check the invariants.",
          .details =
              "Compares each code, response, event and state change with the trace's `expect`, "
              "and stops a trace at its first difference. A violation that a known fault of the "
              "node explains is reported under that fault's name, and fails only with --strict. "
              "A trace that needs something out of scope is skipped.",
          .operands = {traces_operand()},
          .options = {implementation_option(),
                      rules_option(),
                      chain_option(),
                      {.name = "--no-invariants", .help = "Only compare."},
                      {.name = "--strict", .help = "Fail on known faults too."},
                      {.name = "--partial",
                       .help = "Compare only the fields and state keys that an `expect` gives. For "
                               "expectations written by hand."},
                      compare_option(),
                      accept_option(),
                      jobs_option("Traces to replay at once."),
                      allow_skips_option(),
                      quiet_option(),
                      json_option(),
                      junit_option(),
                      html_option()},
          .examples = {{"dexspec run examples/spot-auction.jsonl", "Replay one recording."},
                       {"dexspec run --impl engine --quiet conformance",
                        "Replay the whole suite on the engine."}},
          .run = run};
}

}  // namespace dexspec::cli
