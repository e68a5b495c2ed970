#include "engine/state/chain.h"

#include <algorithm>

namespace dexspec::engine {

Chain::Chain(const RuleSet& rules) : rules{rules} {}
Chain::~Chain() = default;

void Chain::emit(Event&& event) { events.push_back(std::move(event)); }

std::vector<Event> Chain::take_events() {
  std::vector<Event> taken{std::make_move_iterator(events.begin()),
                           std::make_move_iterator(events.end())};
  events.clear();
  return taken;
}

void Chain::mark(Fault fault, const Market& market) {
  faults.push_back({fault, market.id, market.terms.quote->name});
}

void Chain::mark(Fault fault, const Denom& denom) {
  faults.push_back({fault, std::nullopt, denom});
}

std::vector<Market*> Chain::markets_used() {
  std::sort(used_markets.begin(), used_markets.end(),
            [](const Market* left, const Market* right) { return precedes(*left, *right); });
  return used_markets;
}

void refuse(const Error& error) { throw Refusal{error}; }

std::string describe(const Error& error) {
  return std::string{error.codespace} + " error " + std::to_string(error.code);
}

Attempt::Attempt(Chain& chain)
    : chain_{chain},
      writes_{chain.journal.open()},
      events_{chain.events.size()},
      faults_{chain.faults.size()} {}

Attempt::~Attempt() {
  if (kept_) {
    chain_.journal.keep();
    return;
  }
  chain_.journal.undo(writes_);
  while (chain_.events.size() > events_) chain_.events.pop_back();
  chain_.faults.resize(faults_);
}

}  // namespace dexspec::engine
