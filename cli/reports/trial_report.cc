#include "cli/reports/trial_report.h"

#include <algorithm>
#include <mutex>

#include "cli/reports/html/pages.h"
#include "cli/reports/junit.h"
#include "cli/reports/report_file.h"
#include "cli/reports/verdict_json.h"
#include "cli/reports/verdict_text.h"
#include "cli/terminal.h"

namespace dexspec::cli {
namespace {

using harness::Outcome;
using harness::Status;

std::vector<Outcome> run_showing(harness::Trial trial, std::span<const harness::TraceFile> files,
                                 const Arguments& arguments, const ReportStyle& style) {
  std::mutex terminal;
  Progress progress;
  std::vector<Outcome> outcomes;
  trial.setup.observers.emplace_back([&](const harness::Turn& turn) {
    const std::scoped_lock lock{terminal};
    if (!progress.due()) return;
    progress.show(std::to_string(outcomes.size() + 1) + '/' + std::to_string(files.size()) +
                  ", block " + std::to_string(turn.line.block.height));
  });
  run_trial(trial, files, [&](Outcome outcome) {
    const std::scoped_lock lock{terminal};
    const Status status = outcome.verdict.status();
    const bool is_fine = status == Status::passed || status == Status::accepted;
    if (!arguments.has("--json") && (!is_fine || style.lists_passes)) {
      print(outcome_text(outcome, trial.setup.strict));
    }
    if (status == Status::error) complain(outcome.verdict.error);
    outcomes.push_back(std::move(outcome));
  });
  return outcomes;
}

/// A line that excuses nothing today would hide a new difference tomorrow.
void warn_of_unused(const std::string& path, const harness::Scope& scope,
                    std::span<const Outcome> outcomes) {
  for (const harness::Acceptance& acceptance : scope.acceptances) {
    const auto used = [&](const Outcome& outcome) {
      return outcome.verdict.accepted.contains(acceptance.line);
    };
    if (std::ranges::none_of(outcomes, used)) {
      complain(path + ':' + std::to_string(acceptance.line) + ": no difference needed this line");
    }
  }
}

}  // namespace

Exit report_on_trial(harness::Trial trial, std::span<const harness::TraceFile> files,
                     const Arguments& arguments, const ReportStyle& style) {
  std::vector<std::string> inputs{arguments.text("--accept")};
  for (const harness::TraceFile& file : files) inputs.push_back(file.path);
  ReportFile junit{arguments, "--junit", inputs};
  ReportFile html{arguments, "--html", inputs};
  trial.scores_rules = trial.has_model || junit || html;

  const std::vector<Outcome> outcomes = run_showing(trial, files, arguments, style);
  const harness::Score score = score_of(outcomes);
  warn_of_unused(arguments.text("--accept"), trial.setup.scope, outcomes);
  if (junit) junit.write(junit_report(outcomes));
  if (html) html.write(score_page(style.title, outcomes, trial.rules));
  if (arguments.has("--json")) {
    support::JsonObject report = json_report(outcomes, trial.scores_rules);
    if (arguments.has("--against")) report.text("against", arguments.text("--against"));
    print(report.str() + '\n');
  } else {
    if (trial.has_model) print(score_text(score, arguments.has("--verbose")));
    print(describe_never_checked(outcomes) + summary_of(score.total) + '\n');
  }

  if (score.total[Status::error] > 0) return Exit::bad_input;
  const bool skips_fail = score.total[Status::skipped] > 0 && !arguments.has("--allow-skips");
  return score.total[Status::failed] > 0 || skips_fail ? Exit::fails : Exit::holds;
}

}  // namespace dexspec::cli
