#include "invariants/tests/scene.h"

#include <algorithm>

#include "ref/decimal.h"
#include "spec/chain.h"
#include "trace/rule_sets.h"

namespace dexspec::invariants {

using ref::operator+;

bool Scene::has_success() const {
  return std::ranges::any_of(result.txs, [](const auto& outcome) { return outcome.code == 0; });
}

void Scene::add_to_deposit(const BalanceKey& key, std::int64_t available, std::int64_t total) {
  Deposit& deposit = edit(result.state.balances, before.balances, key).value();
  deposit = {deposit.available_balance + Decimal{available},
             deposit.total_balance + Decimal{total}};
  if (is_header()) return;
  result.end_events.emplace_back(
      EventBatchDepositUpdate{{{key.denom, {{key.subaccount, deposit}}}}});
}

void Scene::set_position(const PositionKey& key, const Position& position) {
  edit(result.state.positions, before.positions, key) = position;
  result.end_events.emplace_back(
      EventBatchDerivativePosition{key.market, {{position, key.subaccount}}});
}

void Scene::add_coins(const BankKey& key, std::int64_t amount) {
  Integer& balance = edit(result.state.bank, before.bank, key).value();
  balance = balance + Integer{amount};
}

void Scene::move_coins_to(const BankKey& key, std::int64_t amount) {
  ObservedState after = before;
  after.apply(result.state);
  std::pair<BankKey, Integer> richest;
  for (const auto& [owner, balance] : after.bank) {
    const bool is_module = to_string(owner.address) == exchange_module;
    if (owner.denom != key.denom || owner == key || is_module) continue;
    if (balance > richest.second) richest = {owner, balance};
  }
  add_coins(richest.first, -amount);
  add_coins(key, amount);
}

std::vector<Event*> Scene::events() {
  std::vector<Event*> all;
  for (Event& each : result.begin_events) all.push_back(&each);
  for (TransactionResult& outcome : result.txs) {
    for (Event& each : outcome.events) all.push_back(&each);
  }
  for (Event& each : result.end_events) all.push_back(&each);
  return all;
}

trace::Trace recording(const std::string& name) {
  return trace::read_trace(trace::Reader{"conformance/" + name + ".jsonl.gz"});
}

Violations first_violations(trace::Trace trace, const std::function<void(Scene&)>& tamper,
                            const std::vector<FaultMark>& marks, std::string_view awaited) {
  const ObservedState nothing;
  Block no_block;
  BlockResult opening{.state = trace.expect.value()};
  Scene header{nothing, no_block, opening};
  tamper(header);

  Checker checker;
  const RuleSet rules = trace::parse_rules(trace.header.rules);
  Violations violations = checker.start(trace.header.genesis, rules, opening.state, marks);
  const auto ends_the_search = [&](const Violation& violation) {
    // Many recordings meet this fault, and are sound otherwise.
    if (awaited.empty()) return violation.known_as != Fault::premium_ignores_later_trades;
    return violation.invariant == awaited;
  };
  for (trace::Step& step : trace.steps) {
    if (std::ranges::any_of(violations, ends_the_search)) break;
    Scene scene{checker.state(), step.block, step.expect.value()};
    tamper(scene);
    violations = checker.step(step.block, scene.result, marks);
  }
  return std::ranges::any_of(violations, ends_the_search) ? violations : Violations{};
}

}  // namespace dexspec::invariants
