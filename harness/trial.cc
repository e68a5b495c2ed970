#include "harness/trial.h"

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <future>
#include <thread>

#include "harness/rule_log.h"
#include "spec/catalogue.h"

namespace dexspec::harness {
namespace {

void score_rules(const Trial& trial, const RuleLog& log, Outcome& outcome) {
  outcome.passed_rules.assign(log.agreed.begin(), log.agreed.end());
  if (outcome.verdict.difference) {
    FileSource again{outcome.file.path, Recordings::ignored, trial.rules, trial.chain};
    const bool can_repeat =
        outcome.file.path != "-" && std::filesystem::is_regular_file(outcome.file.path);
    outcome.failed_rules = log.blamed(*outcome.verdict.difference, can_repeat ? &again : nullptr);
  }
  for (const auto& [height, violation] : outcome.verdict.violations) {
    if (violation.known_as && !trial.setup.strict) continue;
    const catalogue::Entry* const entry = catalogue::find(violation.invariant);
    if (entry != nullptr && std::ranges::count(outcome.failed_rules, entry->id) == 0) {
      outcome.failed_rules.push_back(entry->id);
    }
  }
}

Outcome judge_file(const Trial& trial, const TraceFile& file, Implementation* subject) {
  const auto start = std::chrono::steady_clock::now();
  RuleLog log;
  Setup setup = trial.setup;
  setup.model = trial.has_model ? &log.model() : nullptr;
  setup.subject = subject;
  setup.name = file.name;
  if (trial.scores_rules) setup.observers.push_back(log.observer());
  FileSource source{file.path, trial.recordings, trial.rules, trial.chain, trial.foreign};
  Outcome outcome{file, judge(source, std::move(setup))};
  if (trial.scores_rules) score_rules(trial, log, outcome);
  outcome.time =
      std::chrono::ceil<std::chrono::milliseconds>(std::chrono::steady_clock::now() - start);
  return outcome;
}

}  // namespace

void run_trial(const Trial& trial, std::span<const TraceFile> files,
               const std::function<void(Outcome)>& report) {
  std::vector<std::promise<Outcome>> promises(files.size());
  std::vector<std::future<Outcome>> outcomes;
  outcomes.reserve(files.size());
  for (auto& promise : promises) outcomes.push_back(promise.get_future());

  std::atomic<std::size_t> next = 0;
  const auto work = [&](const std::stop_token& stop) {
    std::unique_ptr<Implementation> subject;
    for (std::size_t index = next++; index < files.size() && !stop.stop_requested();
         index = next++) {
      try {
        if (!subject && trial.make_subject) subject = trial.make_subject();
        promises[index].set_value(judge_file(trial, files[index], subject.get()));
      } catch (const std::exception&) {
        promises[index].set_exception(std::current_exception());
      }
    }
  };
  std::vector<std::jthread> jobs;
  while (jobs.size() < std::min(trial.jobs, files.size())) jobs.emplace_back(work);
  for (auto& outcome : outcomes) report(outcome.get());
}

}  // namespace dexspec::harness
