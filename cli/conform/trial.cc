#include "cli/conform/trial.h"

#include <atomic>
#include <future>
#include <thread>

#include "cli/conform/script.h"
#include "trace/adapter.h"

namespace dexspec::cli {
namespace {

std::string request_at(const Script& script, std::size_t index) {
  const Block& block = script.lines[index].block;
  const bool is_last = index + 1 == script.lines.size();
  const trace::Extras extras{.next_time = is_last ? trace::time_after(block.time)
                                                  : script.lines[index + 1].block.time};
  return index == 0 ? trace::encode_line(script.header, extras) : trace::encode_line(block, extras);
}

bool is_halt(support::Json result) {
  for (const auto& [name, value] : result.members()) {
    if (name == "halt" && value.dump() == "true") return true;
  }
  return false;
}

void note(Mismatch mismatch, const Script& script, Outcome& outcome) {
  if (outcome.mismatch) {
    outcome.reason = "and the first difference in a block is:\n" + describe(mismatch.difference);
    return;
  }
  outcome.failed_rules = rules_at(script, mismatch.difference);
  outcome.mismatch = std::move(mismatch);
}

/// Stops at the first difference in a block that is not accepted. One in the header's state does
/// not stop it, or a changed default would hide every other difference in every trace.
void play(const Script& script, const Scope& scope, trace::Adapter& adapter, Outcome& outcome,
          std::string& place) {
  support::JsonDocument expected;
  for (std::size_t index = 0; index < script.lines.size(); ++index) {
    const ScriptLine& line = script.lines[index];
    place = index == 0 ? "header: " : "block " + std::to_string(line.block.height) + ": ";
    const support::Json answer = adapter.ask(request_at(script, index));
    outcome.blocks = index;
    Judgement judgement =
        judge(scope, outcome.file.name, line.block, expected.parse(line.expect), answer);
    outcome.accepted.insert(judgement.accepted.begin(), judgement.accepted.end());
    if (judgement.mismatch) {
      note(std::move(*judgement.mismatch), script, outcome);
      if (is_halt(answer)) outcome.log = adapter.log();
      if (index > 0 || is_halt(answer)) return;
      continue;
    }
    if (judgement.accepted.empty()) {
      for (const ref::RuleMark& mark : line.marks) outcome.passed_rules.insert(mark.rule);
    }
    if (is_halt(answer)) return;
  }
  place.clear();
  if (outcome.mismatch) outcome.reason = "every block after the header agrees";
  if (!script.unsupported.empty()) throw Unsupported{script.unsupported};
}

Outcome run_trial(const TrialPlan& plan, const TraceFile& file, trace::Adapter& adapter) {
  Outcome outcome{.file = file};
  std::string place;
  const auto end_with = [&](Status status, const std::exception& why) {
    outcome.status = status;
    outcome.reason = place + why.what();
  };
  try {
    play(read_script(file.path, plan.rules), plan.scope, adapter, outcome, place);
    if (!outcome.accepted.empty()) outcome.status = Status::accepted;
  } catch (const Unsupported& refusal) {
    end_with(Status::skipped, refusal);
  } catch (const trace::AdapterFailure& failure) {
    end_with(Status::failed, failure);
    outcome.log = failure.log;
  } catch (const std::exception& error) {
    end_with(Status::error, error);
  }
  if (outcome.mismatch) outcome.status = Status::failed;
  return outcome;
}

}  // namespace

void run_trials(const TrialPlan& plan, std::span<const TraceFile> files,
                const std::function<void(Outcome)>& report) {
  std::vector<std::promise<Outcome>> promises(files.size());
  std::vector<std::future<Outcome>> outcomes;
  outcomes.reserve(files.size());
  for (auto& promise : promises) outcomes.push_back(promise.get_future());

  std::atomic<std::size_t> next = 0;
  std::vector<std::jthread> jobs;
  while (jobs.size() < std::min(plan.jobs, files.size())) {
    jobs.emplace_back([&](const std::stop_token& stop) {
      trace::Adapter adapter{plan.command, plan.patience};
      for (std::size_t index = next++; index < files.size() && !stop.stop_requested();
           index = next++) {
        promises[index].set_value(run_trial(plan, files[index], adapter));
      }
    });
  }
  for (auto& outcome : outcomes) report(outcome.get());
}

}  // namespace dexspec::cli
