// The oracle's records are what its relayers made them.
#include "invariants/prices/claims.h"

namespace dexspec::invariants::prices {
namespace {

std::string describe(const std::optional<Oracle::Record>& record) {
  if (!record) return "no price";
  return "the price " + record->price.text() + " with the cumulative price " +
         record->cumulative_price.text() + " at " + std::to_string(record->timestamp);
}

}  // namespace

std::optional<Exact> mark_of(const Step& step, const Market& market, std::size_t deeds) {
  if (market.kind != MarketKind::binary) return step.oracle.mark(market, deeds);
  // An update of the oracle follows all matching.
  const BinaryOptionsMarket* old = find(step.before.binary_options_markets, market.id);
  const BinaryOptionsMarket& record =
      old ? *old : row(step.after.binary_options_markets, market.id);
  return step.oracle.mark({.kind = MarketKind::binary,
                           .oracle_type = OracleType::Provider,
                           .oracle_base = record.oracle_symbol,
                           .oracle_quote = record.oracle_provider},
                          deeds);
}

void prices_follow_relays(const Step& step, Verdict& verdict) {
  std::map<PriceKey, std::optional<Oracle::Record>> due = step.oracle.outcome();
  for (const auto& [key, stored] : step.changes.prices) {
    if (!due.contains(key)) due[key] = Oracle::Record::of(find(step.before.prices, key));
  }
  for (const auto& [key, record] : due) {
    const std::optional<Oracle::Record> shown = Oracle::Record::of(find(step.after.prices, key));
    if (verdict.holds(shown == record)) continue;
    verdict.report({"prices/" + key}, "the state has ", describe(shown),
                   ", but the block's relays leave ", describe(record));
  }
}

void only_relayers_relay(const Step& step, Verdict& verdict) {
  for (const auto& [key, sender, is_by_relayer] : step.oracle.offers()) {
    if (verdict.holds(is_by_relayer)) continue;
    verdict.report({.key = "prices/" + key, .owner = account_named(sender)}, sender,
                   " relayed it, and is not among its relayers");
  }
}

}  // namespace dexspec::invariants::prices
