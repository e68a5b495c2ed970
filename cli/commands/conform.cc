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

namespace dexspec::cli {
namespace {

using harness::TraceFile;

void keep_senders(std::vector<TraceFile>& files, const Arguments& arguments) {
  const std::set<std::string> types = chosen_messages(arguments);
  const auto rules = overriding_rules(arguments);
  const trace::ReaderOptions options{rules ? std::optional{rules->release} : std::nullopt,
                                     chosen_chain(arguments)};
  const std::size_t left_out = std::erase_if(files, [&](const TraceFile& file) {
    if (file.path == "-" || std::filesystem::is_other(file.path)) {
      throw UsageError{"--messages reads each trace twice, so it takes no pipe"};
    }
    return !harness::sends_only(file.path, types, options);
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
  std::vector<TraceFile> files =
      arguments.list("TRACE").empty()
          ? harness::suite_for(chosen_rules(arguments),
                               chosen_chain(arguments).value_or(ChainProfile{}))
          : chosen_traces(arguments);
  if (files.empty()) throw UsageError{"there are no traces to run"};
  if (arguments.has("--area")) keep_areas(files, support::split_list(arguments.text("--area")));
  if (arguments.has("--messages")) keep_senders(files, arguments);
  return files;
}

Exit conform(const Arguments& arguments) {
  const std::vector<TraceFile> files = chosen_files(arguments);
  harness::Trial trial{.has_model = true,
                       .recordings = harness::Recordings::taken_under_own_rules,
                       .rules = overriding_rules(arguments),
                       .setup = {.scope = chosen_scope(arguments),
                                 .invariants = false,
                                 .stop = harness::Stop::at_difference_in_block},
                       .foreign = harness::Foreign::passed};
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
          chain_option(),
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
          "has none or --rules or --chain names others than the trace does. Messages and results "
          "that the specification lacks are compared as JSON. An adapter that crashes, "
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
