// `dexspec run`: replays traces and reports on each.
#include "cli/commands/commands.h"
#include "cli/conform/replayed.h"
#include "cli/implementations.h"
#include "cli/options.h"
#include "cli/reports/html/pages.h"
#include "cli/reports/report_file.h"
#include "cli/verdicts.h"
#include "trace/find.h"

namespace dexspec::cli {
namespace {

ReplayOptions options_of(const Arguments& arguments) {
  ReplayOptions options{.rules = overriding_rules(arguments),
                        .invariants = !arguments.has("--no-invariants"),
                        .strict = arguments.has("--strict")};
  if (arguments.has("--partial")) options.sections = trace::Sections::given;
  return options;
}

Exit run(const Arguments& arguments) {
  ReplayOptions options = options_of(arguments);
  const std::vector<std::string> paths = trace::find_traces(arguments.list("TRACE"));
  ReportFile html{arguments, "--html", paths};
  std::vector<Outcome> scored;
  const JudgeTrace judge = [&](const std::string& path, auto before_block) {
    options.before_block = std::move(before_block);
    Replay outcome = replay(path, *make_implementation(arguments.text("--impl")), options);
    if (html) scored.push_back(outcome_of(path, outcome, options));
    return outcome;
  };
  const Exit status = report_on_traces(paths, arguments, options.strict, judge);
  if (html) html.write(score_page("Replay on " + arguments.text("--impl"), scored, options.rules));
  return status;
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
                      {.name = "--no-invariants", .help = "Only compare."},
                      {.name = "--strict", .help = "Fail on known faults too."},
                      {.name = "--partial",
                       .help = "Compare only the fields and state keys that an `expect` gives. For "
                               "expectations written by hand."},
                      allow_skips_option(),
                      quiet_option(),
                      json_option(),
                      html_option()},
          .examples = {{"dexspec run examples/spot-auction.jsonl", "Replay one recording."},
                       {"dexspec run --impl engine --quiet conformance",
                        "Replay the whole suite on the engine."}},
          .run = run};
}

}  // namespace dexspec::cli
