#include "fuzz/campaign/contest.h"

#include "engine/engine.h"
#include "trace/installation.h"

namespace dexspec::fuzz {
namespace {

using properties::Failure;
using properties::Referee;
using properties::Verdict;

std::string shell_word(const std::string& text) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/@:";
  if (!text.empty() && text.find_first_not_of(plain) == std::string::npos) return text;
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? "'\\''" : std::string{letter};
  return quoted + '\'';
}

bool has_sound_genesis(Implementation& model, const trace::Trace& trace) {
  return !Referee{.model = model, .strict = true}.replay({trace.header}).failure;
}

}  // namespace

Contest::Contest(const Opponent& opponent)
    : engine_{opponent.name == "engine" ? std::make_unique<engine::Engine>() : nullptr},
      referee_{.model = model_, .rival = engine_.get(), .strict = opponent.strict} {
  if (opponent.is_adapter()) {
    adapter_ =
        std::make_unique<trace::Adapter>(trace::adapter_command(opponent.name), opponent.patience);
  }
  model_.listen([this](const ref::RuleMark& mark) { rules_.insert(mark.rule); });
}

Verdict Contest::play(std::uint64_t seed, const properties::Recipe& recipe, trace::Trace* played) {
  rules_.clear();
  properties::SeededChoices choices{seed};
  return judge([&](trace::Trace* chain) { return referee_.play(choices, recipe, chain); }, played);
}

Verdict Contest::replay(const trace::Trace& input, trace::Trace* played) {
  return judge([&](trace::Trace* chain) { return referee_.replay(input, chain); }, played);
}

Verdict Contest::judge(const std::function<Verdict(trace::Trace*)>& run, trace::Trace* played) {
  if (!adapter_) return run(played);
  trace::Trace own;
  trace::Trace& chain = played != nullptr ? *played : own;
  Verdict verdict = run(&chain);
  if (!chain.expect) return verdict;
  try {
    // The chain ends at the model's own failure, so the adapter's comes no later.
    if (auto failure = ask_adapter(chain)) verdict.failure = std::move(failure);
  } catch (const Unsupported& refusal) {
    verdict.skipped = refusal.what();
  }
  return verdict;
}

std::optional<Failure> Contest::ask_adapter(const trace::Trace& played) {
  const auto time_of = [&](std::size_t index, Time previous) {
    return index < played.steps.size() ? played.steps[index].block.time
                                       : trace::time_after(previous);
  };
  std::int64_t height = 1;
  try {
    const StateChanges state =
        adapter_->start(played.header, time_of(0, played.header.genesis.time));
    auto difference = trace::compare(played.expect.value(), state);
    for (std::size_t index = 0; !difference && index < played.steps.size(); ++index) {
      const auto& [block, expect] = played.steps[index];
      if (!expect) break;
      height = block.height;
      difference =
          trace::compare(*expect, block, adapter_->apply(block, time_of(index + 1, block.time)));
    }
    if (!difference) return std::nullopt;
    return properties::mismatch(*difference, "adapter");
  } catch (const InvalidGenesis& error) {
    return Failure{Failure::Kind::mismatch, "refusal of the genesis", height,
                   error.what() + std::string{"\n"}};
  } catch (const trace::AdapterFailure& error) {
    return Failure{Failure::Kind::crash, "breakdown of the adapter", height,
                   error.what() + ('\n' + error.log) + '\n'};
  }
}

properties::Shrunk Contest::shrink(
    trace::Trace failing, Failure failure, std::optional<std::chrono::seconds> limit,
    const std::function<void(const properties::Shrunk&)>& on_attempt) {
  const auto start = std::chrono::steady_clock::now();
  // An invariant is about the model's results, so a slow adapter can stay out of it.
  const bool model_alone = failure.kind == Failure::Kind::violation;
  const Referee alone{.model = model_, .strict = referee_.strict};
  // A genesis with its coins taken away would bring a failure of its own into the result.
  const bool starts_sound = has_sound_genesis(model_, failing);
  const properties::Shrunk shrunk = properties::shrink(
      std::move(failing), std::move(failure),
      [&](const trace::Trace& candidate) -> std::optional<Failure> {
        if (starts_sound && !has_sound_genesis(model_, candidate)) return std::nullopt;
        return (model_alone ? alone.replay(candidate) : replay(candidate)).failure;
      },
      [&](const properties::Shrunk& best) {
        if (on_attempt) on_attempt(best);
        return !limit || std::chrono::steady_clock::now() - start < *limit;
      });
  properties::Shrunk filled{.failure = shrunk.failure, .attempts = shrunk.attempts};
  Referee{.model = model_, .check_invariants = false}.replay(shrunk.trace, &filled.trace);
  filled.trace.header.about = shrunk.failure.cause;
  return filled;
}

std::string reproducing_command(const Opponent& opponent, const Failure& failure,
                                const std::string& path) {
  const std::string file = ' ' + shell_word(path);
  if (failure.kind == Failure::Kind::violation || opponent.name == "ref" ||
      failure.cause == properties::exception_in_model) {
    return (opponent.strict ? "dexspec run --strict" : "dexspec run") + file;
  }
  if (opponent.is_adapter()) return "dexspec conform --against " + shell_word(opponent.name) + file;
  // No trace shows a mark, so only a command that runs both implementations sees them differ.
  if (failure.cause == properties::mismatch_in_marks) {
    return "dexspec shrink --against engine" + file;
  }
  return "dexspec run --impl engine" + file;
}

}  // namespace dexspec::fuzz
