#include "ref/core/state.h"

#include <utility>

namespace dexspec::ref {

State::State() : block{BlockState{log}} {}
State::~State() = default;

std::int64_t State::now() const {
  return std::chrono::floor<std::chrono::seconds>(time).time_since_epoch().count();
}

void State::emit(Event event) { events.push_back(std::move(event)); }

std::vector<Event> State::take_events() { return std::exchange(events, {}); }

void State::fault(Fault name, const std::optional<MarketId>& market, const Denom& denom) {
  faults.push_back({name, market, denom});
}

State::Savepoint State::savepoint() const {
  return {log.steps.size(), events.size(), faults.size()};
}

void State::restore(const Savepoint& savepoint) {
  for (; log.steps.size() > savepoint.writes; log.steps.pop_back()) log.steps.back()();
  events.resize(savepoint.events);
  faults.resize(savepoint.faults);
}

void State::finish_block() {
  for (const auto& reset : log.resets) reset();
  log = {};
  block.emplace(BlockState{log});
}

std::optional<Error> atomically(State& state, const std::function<void()>& action) {
  const State::Savepoint before = state.savepoint();
  // Assigned outside the `try`: g++ 12 leaves garbage in an optional whose assignment throws.
  const std::optional<Error> failure = [&]() -> std::optional<Error> {
    try {
      return attempt(action);
    } catch (const Panic&) {
      return error::panic;
    }
  }();
  if (failure) state.restore(before);
  return failure;
}

}  // namespace dexspec::ref
