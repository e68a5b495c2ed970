// `dexspec conform`: tests another implementation through its adapter.
#include <algorithm>

#include "cli/adapter_options.h"
#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/reports/report_file.h"
#include "cli/reports/trial_report.h"
#include "harness/adapter.h"
#include "harness/installation.h"
#include "support/json/text.h"
#include "support/text/words.h"
#include "trace/find.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

using harness::TraceFile;

bool has_default_rules(const std::string& path) {
  return trace::parse_rules(trace::Reader{path}.header().rules) == RuleSet{};
}

/// Its traces are named `AREA/NAME`, wherever it is installed.
std::vector<TraceFile> built_in_suite(bool only_default_rules) {
  std::vector<TraceFile> files;
  for (const std::string& path :
       trace::find_traces(std::array{harness::data_path("conformance")})) {
    if (only_default_rules && !has_default_rules(path)) continue;
    TraceFile& file = files.emplace_back(harness::trace_file(path));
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
    throw UsageError{"--area: there is no area " + support::quote(area) + ", only " +
                     support::joined(areas)};
  }
  std::erase_if(files,
                [&](const auto& file) { return std::ranges::count(wanted, file.area) == 0; });
}

std::vector<TraceFile> chosen_files(const Arguments& arguments) {
  std::vector<TraceFile> files = arguments.list("TRACE").empty()
                                     ? built_in_suite(chosen_rules(arguments) == RuleSet{})
                                     : chosen_traces(arguments);
  if (files.empty()) throw UsageError{"there are no traces to run"};
  if (arguments.has("--area")) keep_areas(files, support::split_list(arguments.text("--area")));
  return files;
}

Exit conform(const Arguments& arguments) {
  const std::vector<TraceFile> files = chosen_files(arguments);
  harness::Trial trial{
      .has_model = true,
      .recordings = harness::Recordings::taken_under_own_rules,
      .rules = overriding_rules(arguments),
      .setup = {.scope = {.parts = harness::parse_parts(arguments.text("--compare"))},
                .invariants = false,
                .stop = harness::Stop::at_difference_in_block},
      .jobs = *arguments.number("--jobs", 1, 1024)};
  if (arguments.has("--accept")) {
    trial.setup.scope.acceptances = harness::read_acceptances(arguments.text("--accept"));
  }
  const std::string against = arguments.text("--against");
  trial.make_subject = [patience = patience_of(arguments),
                        command = harness::adapter_command(against)] {
    return std::make_unique<harness::Adapter>(command, patience);
  };
  return report_on_trial(
      trial, files, arguments,
      {.title = "Conformance of " + against, .lists_passes = arguments.has("--verbose")});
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
