#include "cli/reports/trial_report.h"

#include <algorithm>
#include <mutex>

#include "cli/options.h"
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

/// Followed by a trace's name, it shows that trace's failure again.
std::string reproducing_command(const Arguments& arguments, const ReportStyle& style) {
  return "dexspec " + style.command +
         arguments.repeated({"--against", "--impl", "--rules", "--chain", "--compare", "--accept",
                             "--partial", "--strict", "--no-invariants", "--timeout"});
}

/// Shows each cause of failure, and each reason for a skip, in full only once.
class Listing {
 public:
  Listing(const Arguments& arguments, const ReportStyle& style, bool strict)
      : command_{reproducing_command(arguments, style)},
        lists_all_{style.lists_passes},
        repeats_{arguments.has("--verbose")},
        strict_{strict} {}

  std::string text_of(const Outcome& outcome) {
    const harness::Verdict& verdict = outcome.verdict;
    const Status status = verdict.status();
    if (status == Status::passed || status == Status::accepted) {
      return lists_all_ ? outcome_text(outcome, strict_) : "";
    }
    const std::string group = status == Status::failed    ? shared_cause(verdict)
                              : status == Status::skipped ? verdict.skip->reason
                                                          : verdict.reason();
    if (!shown_.emplace(status, group).second && !repeats_) {
      return lists_all_ ? brief_text(outcome) : "";
    }
    const std::string again = command_ + ' ' + support::shell_word(outcome.file.name);
    return outcome_text(outcome, strict_) +
           (status == Status::failed ? "  reproduce: " + printable(again) + '\n' : "");
  }

 private:
  std::string command_;
  bool lists_all_;
  bool repeats_;
  bool strict_;
  std::set<std::pair<Status, std::string>> shown_;
};

std::vector<Outcome> run_showing(harness::Trial trial, std::span<const harness::TraceFile> files,
                                 const Arguments& arguments, const ReportStyle& style) {
  Listing listing{arguments, style, trial.setup.strict};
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
    if (!arguments.has("--json")) print(listing.text_of(outcome));
    if (!outcome.verdict.error.empty()) complain(outcome.verdict.error);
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

std::string closing_text(const harness::Trial& trial, std::span<const Outcome> outcomes,
                         const harness::Score& score, const Arguments& arguments) {
  const std::string groups = outcomes.size() > 1 ? groups_text(score) : "";
  std::string text = groups.empty() ? "" : '\n' + groups;
  if (trial.has_model)
    text += score_text(score, arguments.has("--verbose")) + next_steps_text(outcomes);
  text += describe_never_checked(outcomes) + describe_widest_dust(outcomes);
  if (trial.make_subject) {
    const std::string scope = arguments.repeated({"--compare", "--partial"});
    text += "compared" + (scope.empty() ? "" : ", with" + one_line(scope)) + ": " +
            describe(score.compared) + '\n';
  }
  return text + summary_of(score.total) + '\n';
}

Exit exit_status(const harness::Trial& trial, const harness::Score& score, bool allows_skips) {
  if (score.total[Status::error] > 0) return Exit::bad_input;
  if (score.total[Status::failed] > 0 || (score.total[Status::skipped] > 0 && !allows_skips)) {
    return Exit::fails;
  }
  // Only traces without expectations, or out of the specification's own scope, ask for no
  // comparison.
  const bool was_meant_to_compare = trial.has_model || score.total[Status::unchecked] > 0;
  if (!was_meant_to_compare || score.compared.any()) return Exit::holds;
  complain("nothing was compared, and that is no pass");
  return Exit::fails;
}

}  // namespace

Exit report_on_trial(harness::Trial trial, std::span<const harness::TraceFile> files,
                     const Arguments& arguments, const ReportStyle& style) {
  std::vector<std::string> inputs{arguments.text("--accept")};
  for (const harness::TraceFile& file : files) inputs.push_back(file.path);
  ReportFile junit{arguments, "--junit", inputs};
  ReportFile html{arguments, "--html", inputs};
  trial.scores_rules = trial.has_model || junit || html;
  trial.chain = chosen_chain(arguments);
  trial.jobs = chosen_jobs(arguments).value();

  const std::vector<Outcome> outcomes = run_showing(trial, files, arguments, style);
  const harness::Score score = score_of(outcomes);
  warn_of_unused(arguments.text("--accept"), trial.setup.scope, outcomes);
  if (junit) junit.write(junit_report(outcomes));
  if (html) html.write(score_page(style.title, outcomes, trial));
  if (arguments.has("--json")) {
    support::JsonObject report =
        json_report(outcomes, trial.scores_rules, reproducing_command(arguments, style));
    if (arguments.has("--against")) report.text("against", arguments.text("--against"));
    print(report.str() + '\n');
  } else {
    print(closing_text(trial, outcomes, score, arguments));
  }
  return exit_status(trial, score, arguments.has("--allow-skips"));
}

}  // namespace dexspec::cli
