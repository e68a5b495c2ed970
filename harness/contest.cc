#include "harness/contest.h"

#include "engine/engine.h"
#include "harness/installation.h"
#include "ref/model.h"
#include "support/text/words.h"

namespace dexspec::harness {

Contest::Contest(Opponent opponent) : opponent_{std::move(opponent)} {
  if (opponent_.name == "engine") subject_ = std::make_unique<engine::Engine>();
  if (opponent_.is_adapter()) {
    subject_ = std::make_unique<Adapter>(adapter_command(opponent_.name), opponent_.patience);
  }
}

Setup Contest::setup(Implementation& model, const std::string& name) const {
  return {.model = &model,
          .subject = subject_.get(),
          .scope = opponent_.scope,
          .name = name,
          .strict = opponent_.strict};
}

Shrunk Contest::shrink(trace::Trace failing, const std::string& name, Failure failure,
                       std::optional<std::chrono::seconds> limit,
                       const std::function<void(const Shrunk&)>& on_attempt) const {
  const auto start = std::chrono::steady_clock::now();
  ref::Model model;
  Setup attempt = setup(model, name);
  // An invariant is about the model's results, so a slow adapter can stay out of it.
  if (failure.kind == Failure::Kind::violation) attempt.subject = nullptr;
  // A genesis with its coins taken away would bring a failure of its own into the result.
  const auto is_sound = [&](const trace::Trace& trace) {
    return !judge({trace.header}, {.model = &model, .strict = true}).failure;
  };
  const bool starts_sound = is_sound(failing);
  Shrunk shrunk = harness::shrink(
      std::move(failing), std::move(failure),
      [&](const trace::Trace& candidate) {
        return starts_sound && !is_sound(candidate) ? std::nullopt
                                                    : judge(candidate, attempt).failure;
      },
      [&](const Shrunk& best) {
        on_attempt(best);
        return !limit || std::chrono::steady_clock::now() - start < *limit;
      });
  shrunk.trace = filled(shrunk.trace, model);
  shrunk.trace.header.about = shrunk.failure.cause;
  return shrunk;
}

trace::Trace filled(const trace::Trace& input, Implementation& model) {
  trace::Trace played;
  judge(input, {.model = &model, .invariants = false, .observers = {keeper(played)}});
  return played;
}

std::string reproducing_command(const Opponent& opponent, const Failure& failure,
                                const std::string& path) {
  const std::string file = ' ' + support::shell_word(path);
  if (failure.kind == Failure::Kind::violation || opponent.name == "ref" ||
      failure.cause == exception_in_model) {
    return (opponent.strict ? "dexspec run --strict" : "dexspec run") + file;
  }
  const std::string scoped = opponent.scope_options + file;
  if (opponent.is_adapter()) {
    return "dexspec conform --against " + support::shell_word(opponent.name) + scoped;
  }
  // No trace shows a mark, so only a command that runs both implementations sees them differ.
  if (failure.cause == mismatch_in_marks) return "dexspec shrink --against engine" + scoped;
  return "dexspec run --impl engine" + scoped;
}

}  // namespace dexspec::harness
