// `dexspec conform`: tests another implementation through its adapter.
#include <algorithm>
#include <filesystem>

#include "cli/adapter_options.h"
#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/reports/report_file.h"
#include "cli/reports/trial_report.h"
#include "cli/scope_options.h"
#include "cli/terminal.h"
#include "harness/adapter.h"
#include "harness/installation.h"
#include "harness/suite.h"
#include "support/json/text.h"
#include "support/text/words.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

using harness::TraceFile;

bool has_other_rules(const TraceFile& file) {
  return trace::parse_rules(trace::Reader{file.path}.header().rules) != RuleSet{};
}

void keep_senders(std::vector<TraceFile>& files, const std::set<std::string>& types) {
  const std::size_t left_out = std::erase_if(files, [&](const TraceFile& file) {
    if (file.path == "-" || std::filesystem::is_other(file.path)) {
      throw UsageError{"--messages reads each trace twice, so it takes no pipe"};
    }
    return !harness::sends_only(file.path, types);
  });
  if (files.empty()) throw UsageError{"--messages: every trace needs other messages"};
  if (left_out > 0) complain("--messages leaves out " + counted(left_out, "trace"));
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
  const bool is_suite = arguments.list("TRACE").empty();
  std::vector<TraceFile> files = is_suite ? harness::built_in_suite() : chosen_traces(arguments);
  if (is_suite && chosen_rules(arguments) == RuleSet{}) std::erase_if(files, has_other_rules);
  if (files.empty()) throw UsageError{"there are no traces to run"};
  if (arguments.has("--area")) keep_areas(files, support::split_list(arguments.text("--area")));
  if (arguments.has("--messages")) keep_senders(files, chosen_messages(arguments));
  return files;
}

Exit conform(const Arguments& arguments) {
  const std::vector<TraceFile> files = chosen_files(arguments);
  harness::Trial trial{.has_model = true,
                       .recordings = harness::Recordings::taken_under_own_rules,
                       .rules = overriding_rules(arguments),
                       .setup = {.scope = chosen_scope(arguments),
                                 .invariants = false,
                                 .stop = harness::Stop::at_difference_in_block}};
  const std::string against = arguments.text("--against");
  trial.make_subject = [patience = patience_of(arguments),
                        command = harness::adapter_command(against)] {
    return std::make_unique<harness::Adapter>(command, patience);
  };
  return report_on_trial(trial, files, arguments,
                         {.command = "conform",
                          .title = "Conformance of " + against,
                          .lists_passes = arguments.has("--verbose")});
}

std::vector<Option> conform_options() {
  return {against_option(/*required=*/true),
          {"--area", "AREAS", "Only the traces in these folders, such as spot,accounts."},
          messages_option("Only the traces that send these and no others."),
          compare_option(),
          accept_option(),
          rules_option(),
          jobs_option("Adapter processes."),
          timeout_option(),
          allow_skips_option(),
          {.name = "--verbose", .help = "List every trace and every rule.", .letter = "-v"},
          json_option(),
          junit_option(),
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
                    .help = "A trace, a name from the built-in suite, a folder or -. By default, "
                            "that whole suite.",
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
