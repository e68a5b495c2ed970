#include "invariants/step.h"

#include <utility>

namespace dexspec::invariants {

Subject about(const BankKey& key) {
  return {.key = "bank/" + to_string(key.address) + '/' + key.denom,
          .denom = key.denom,
          .owner = key.address};
}

Subject about(const BalanceKey& key) {
  return {.key = "balances/" + to_string(key.subaccount) + '/' + key.denom,
          .denom = key.denom,
          .owner = owner_of(key.subaccount)};
}

Subject about(const PositionKey& key) {
  return {"positions/" + to_string(key.market) + '/' + to_string(key.subaccount),
          key.market,
          {},
          owner_of(key.subaccount)};
}

Subject about(const OrderKey& key, const Step& step) {
  const bool is_spot =
      step.after.spot_markets.contains(key.market) || step.after.spot_orderbook.contains(key);
  Subject subject = about(is_spot ? "spot_orderbook" : "derivative_orderbook", key.market);
  subject.key.append("/").append(name_of(key.side)).append("/").append(to_string(key.hash));
  return subject;
}

Subject about(const LevelKey& level) {
  Subject subject = about("markets", level.market);
  subject.key.append("/").append(name_of(level.side)).append("/").append(Exact{level.price}.text());
  return subject;
}

Subject about(const Fill& fill, const Match& match) {
  return {"trade of order " + to_string(fill.hash) + " for " + to_string(fill.subaccount),
          match.market->id,
          {},
          owner_of(fill.subaccount)};
}

Subject about(std::string_view table, const MarketId& market) {
  return {std::string{table} + '/' + to_string(market), market};
}

Subject about(std::string_view table, const Address& account) {
  return {std::string{table} + '/' + to_string(account), {}, {}, account};
}

bool Verdict::widens(const std::string& key, const Exact& gap, const Exact& dust) {
  const auto [carried, is_new] = gaps_.try_emplace(key, gap);
  const Exact old_gap = std::exchange(carried->second, gap);
  return is_new || gap > old_gap + dust;
}

void Verdict::append(std::string& sentence, std::string_view text) { sentence += text; }

void Verdict::append(std::string& sentence, const Exact& number) {
  // Only a checker's own products and quotients have more places than the exchange keeps.
  constexpr std::size_t places_shown = 21;
  const std::string text = number.text();
  const std::size_t point = text.find('.');
  const bool is_long = point != std::string::npos && text.size() > point + 1 + places_shown;
  sentence += is_long ? text.substr(0, point + 1 + places_shown) + "..." : text;
}

std::set<MarketId> changed_markets(const Step& step) {
  std::set<MarketId> markets;
  for (const auto& entry : step.changes.spot_markets) markets.insert(entry.first);
  for (const auto& entry : step.changes.derivative_markets) markets.insert(entry.first);
  for (const auto& entry : step.changes.binary_options_markets) markets.insert(entry.first);
  return markets;
}

bool agree(const Exact& left, const Exact& right, const Exact& bound) {
  return abs(left - right) <= bound;
}

std::string_view is_or_changed_by(const Step& step) {
  return step.is_opening ? "is " : "changed by ";
}

std::string_view name_of(Side side) { return side == Side::buy ? "buy" : "sell"; }

}  // namespace dexspec::invariants
