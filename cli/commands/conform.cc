// `dexspec conform`: tests another implementation through its adapter.
#include <algorithm>

#include "cli/adapter_options.h"
#include "cli/commands/commands.h"
#include "cli/conform/reports.h"
#include "cli/conform/trial.h"
#include "cli/options.h"
#include "cli/reports/html/pages.h"
#include "cli/reports/report_file.h"
#include "cli/terminal.h"
#include "support/json/text.h"
#include "trace/adapter.h"
#include "trace/find.h"
#include "trace/installation.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

bool has_default_rules(const std::string& path) {
  return trace::parse_rules(trace::Reader{path}.header().rules) == RuleSet{};
}

/// Its traces are named `AREA/NAME`, wherever it is installed.
std::vector<TraceFile> built_in_suite(bool only_default_rules) {
  std::vector<TraceFile> files;
  for (const std::string& path : trace::find_traces(std::array{trace::data_path("conformance")})) {
    if (only_default_rules && !has_default_rules(path)) continue;
    TraceFile& file = files.emplace_back(trace_file(path));
    const std::string name = path.substr(path.rfind('/') + 1);
    file.name = file.area + '/' + name.substr(0, name.find(".json"));
  }
  return files;
}

void keep_areas(std::vector<TraceFile>& files, const std::vector<std::string>& wanted) {
  std::set<std::string_view> areas;
  for (const TraceFile& file : files) areas.insert(file.area);
  for (const std::string& area : wanted) {
    if (areas.contains(area)) continue;
    std::string known;
    for (const std::string_view name : areas) known += ", " + std::string{name};
    throw UsageError{"--area: there is no area " + support::quote(area) + ", only" +
                     known.substr(1)};
  }
  std::erase_if(files,
                [&](const auto& file) { return std::ranges::count(wanted, file.area) == 0; });
}

std::vector<TraceFile> chosen_files(const Arguments& arguments) {
  std::vector<TraceFile> files;
  if (arguments.list("TRACE").empty()) {
    files = built_in_suite(chosen_rules(arguments) == RuleSet{});
  } else {
    for (const std::string& path : trace::find_traces(arguments.list("TRACE"))) {
      files.push_back(trace_file(path));
    }
  }
  if (files.empty()) throw UsageError{"there are no traces to run"};
  if (arguments.has("--area")) keep_areas(files, split_list(arguments.text("--area")));
  return files;
}

TrialPlan plan_of(const Arguments& arguments) {
  TrialPlan plan{.patience = patience_of(arguments),
                 .jobs = *arguments.number("--jobs", 1, 1024),
                 .rules = overriding_rules(arguments),
                 .scope = {.parts = parse_parts(arguments.text("--compare"))}};
  if (arguments.has("--accept")) {
    plan.scope.acceptances = read_acceptances(arguments.text("--accept"));
  }
  plan.command = trace::adapter_command(arguments.text("--against"));
  return plan;
}

/// A line that excuses nothing today would hide a new difference tomorrow.
void warn_of_unused(const std::string& path, const Scope& scope,
                    std::span<const Outcome> outcomes) {
  for (const Acceptance& acceptance : scope.acceptances) {
    const auto used = [&](const Outcome& outcome) {
      return outcome.accepted.contains(acceptance.line);
    };
    if (std::ranges::none_of(outcomes, used)) {
      complain(path + ':' + std::to_string(acceptance.line) + ": no difference needed this line");
    }
  }
}

std::vector<Outcome> run_showing(const TrialPlan& plan, const std::vector<TraceFile>& files,
                                 const Arguments& arguments) {
  std::vector<Outcome> outcomes;
  Progress progress;
  run_trials(plan, files, [&](Outcome outcome) {
    const bool is_quiet = outcome.status == Status::passed || outcome.status == Status::accepted;
    if (!arguments.has("--json") && (!is_quiet || arguments.has("--verbose"))) {
      print(outcome_text(outcome));
    }
    if (outcome.status == Status::error) complain(outcome.reason);
    progress.show(std::to_string(outcomes.size() + 1) + '/' + std::to_string(files.size()) + ": " +
                  outcome.file.name);
    outcomes.push_back(std::move(outcome));
  });
  return outcomes;
}

Exit conform(const Arguments& arguments) {
  const std::vector<TraceFile> files = chosen_files(arguments);
  std::vector<std::string> inputs{arguments.text("--accept")};
  for (const TraceFile& file : files) inputs.push_back(file.path);
  ReportFile junit{arguments, "--junit", inputs};
  ReportFile html{arguments, "--html", inputs};
  const TrialPlan plan = plan_of(arguments);

  const std::vector<Outcome> outcomes = run_showing(plan, files, arguments);
  const std::string against = arguments.text("--against");
  const Score score = score_of(outcomes);
  warn_of_unused(arguments.text("--accept"), plan.scope, outcomes);
  if (junit) junit.write(junit_report(outcomes));
  if (html) html.write(score_page("Conformance of " + against, outcomes, plan.rules));
  print(arguments.has("--json") ? json_report(against, outcomes)
                                : score_text(score, arguments.has("--verbose")));

  if (score.total[Status::error] > 0) return Exit::bad_input;
  const bool skips_fail = score.total[Status::skipped] > 0 && !arguments.has("--allow-skips");
  return score.total[Status::failed] > 0 || skips_fail ? Exit::fails : Exit::holds;
}

std::vector<Option> conform_options() {
  return {
      against_option(/*required=*/true),
      {"--area", "AREAS", "Only the traces in these folders, such as spot,accounts."},
      {.name = "--compare",
       .value = "PARTS",
       .help =
           "What must agree, as a list of: outcome (success or failure only), codes, responses, "
           "events, state, state.TABLE.",
       .preset = "all"},
      {"--accept", "FILE", "Accepted differences, one a line: PLACE, or PLACE in TRACE."},
      rules_option(),
      {.name = "--jobs", .value = "N", .help = "Adapter processes.", .letter = "-j", .preset = "1"},
      timeout_option(),
      allow_skips_option(),
      {.name = "--verbose", .help = "List every trace and every rule.", .letter = "-v"},
      json_option(),
      {"--junit", "FILE", "Also write the results as JUnit XML."},
      html_option()};
}

}  // namespace

Command conform_command() {
  return {
      .name = "conform",
      .summary = "Test another implementation against the specification.",
      .details =
          "Sends each trace to the adapter a line at a time, and stops a trace at its first "
          "difference. An answer must equal the line's `expect`, or the model's result if the line "
          "has none or --rules names other rules than the trace does. An adapter that crashes, "
          "hangs or prints rubbish fails that trace and is started again for the next.",
      .operands = {{.name = "TRACE",
                    .help = "A trace, a folder or -. By default, the built-in suite.",
                    .required = false,
                    .repeated = true}},
      .options = conform_options(),
      .examples = {{"dexspec conform --against injectived --jobs 2 --html score.html",
                    "Test the real node on the built-in suite."},
                   {"dexspec conform --against ./my-adapter --area spot --compare codes,state",
                    "Test a partial implementation."}},
      .run = conform};
}

}  // namespace dexspec::cli
