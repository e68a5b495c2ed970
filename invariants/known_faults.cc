#include "invariants/known_faults.h"

#include <algorithm>

#include "spec/mended_faults.h"

namespace dexspec::invariants {
namespace {

const Excuse* excuse_for(const Entry& entry, Fault fault) {
  const auto excuse = std::ranges::find(entry.excuses, fault, &Excuse::fault);
  return excuse == entry.excuses.end() ? nullptr : &*excuse;
}

bool concerns(const FaultMark& mark, const Subject& subject, const Snapshot& state) {
  if (mark.market && subject.market) return mark.market == subject.market;
  if (subject.denom.empty()) return true;
  if (!mark.denom.empty()) return mark.denom == subject.denom;
  if (!mark.market) return true;
  const Market& market = row(state.markets, *mark.market);
  return subject.denom == market.quote || subject.denom == market.base;
}

void add_owners(std::set<SubaccountId>& owners, const Snapshot& state, const MarketId& market) {
  const auto add = [&](const auto& order) { owners.insert(order.order_info.subaccount_id); };
  for (const auto& [key, order] : rows_of(state.spot_orderbook, market)) add(order);
  for (const auto& [key, order] : rows_of(state.derivative_orderbook, market)) add(order);
  const auto& conditional = row(state.conditional_derivative_orderbooks, market);
  std::ranges::for_each(conditional.limit_buy_orders, add);
  std::ranges::for_each(conditional.limit_sell_orders, add);
  std::ranges::for_each(conditional.market_buy_orders, add);
  std::ranges::for_each(conditional.market_sell_orders, add);
}

/// The subaccounts whose deposit changed with the mark, and, if the mark came with new terms for
/// its market, all that have an order there.
std::set<SubaccountId> owners_at(const MarketId& market, const Step& step) {
  std::set<SubaccountId> owners;
  for (const auto& entry : step.changes.balances) owners.insert(entry.first.subaccount);
  if (changed_markets(step).contains(market)) add_owners(owners, step.after, market);
  return owners;
}

}  // namespace

std::vector<std::string_view> broken_by(Fault fault) {
  std::vector<std::string_view> names;
  for (const Entry& entry : entries()) {
    if (excuse_for(entry, fault)) names.push_back(entry.name);
  }
  return names;
}

std::vector<std::string_view> broken_later_by(Fault fault) {
  std::vector<std::string_view> names;
  for (const Entry& entry : entries()) {
    const Excuse* excuse = excuse_for(entry, fault);
    if (excuse && excuse->comes_later) names.push_back(entry.name);
  }
  return names;
}

std::optional<Fault> KnownFaults::explain_halt(std::span<const FaultMark> marks) const {
  const Entry& entry = *std::ranges::find(entries(), chain_keeps_running, &Entry::name);
  for (auto mark = marks.rbegin(); mark != marks.rend(); ++mark) {
    if (excuse_for(entry, mark->fault) && !is_mended(mark->fault, rules_)) return mark->fault;
  }
  return std::nullopt;
}

void KnownFaults::mark(std::span<const FaultMark> marks, const Step& step) {
  rules_ = step.rules;
  marks_.clear();
  for (const FaultMark& mark : marks) {
    if (is_mended(mark.fault, rules_)) continue;
    const bool is_repeated = std::erase(marks_, mark) > 0;
    marks_.push_back(mark);
    if (is_repeated || !mark.market || broken_later_by(mark.fault).empty()) continue;
    markets_.emplace(mark.fault, *mark.market);
    const Denom& denom =
        mark.denom.empty() ? row(step.after.markets, *mark.market).quote : mark.denom;
    for (const SubaccountId& owner : owners_at(*mark.market, step)) {
      keys_.emplace(mark.fault, about(BalanceKey{owner, denom}).key);
    }
  }
}

void KnownFaults::inherit(const Violation& violation) {
  keys_.emplace(Fault::unbacked_genesis, violation.key);
  if (violation.market) markets_.emplace(Fault::unbacked_genesis, *violation.market);
}

std::optional<Fault> KnownFaults::explain(const Entry& entry, const Subject& subject,
                                          const Snapshot& state) const {
  for (auto mark = marks_.rbegin(); mark != marks_.rend(); ++mark) {
    if (excuse_for(entry, mark->fault) && concerns(*mark, subject, state)) return mark->fault;
  }
  for (const auto& [fault, comes_later, is_evident] : entry.excuses) {
    if (is_mended(fault, rules_)) continue;
    if (is_evident || (comes_later && reaches_later(fault, subject))) return fault;
  }
  return std::nullopt;
}

bool KnownFaults::reaches_later(Fault fault, const Subject& subject) const {
  return subject.market ? markets_.contains({fault, *subject.market})
                        : keys_.contains({fault, subject.key});
}

}  // namespace dexspec::invariants
