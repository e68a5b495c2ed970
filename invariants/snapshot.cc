#include "invariants/snapshot.h"

#include <algorithm>

#include "spec/chain.h"

namespace dexspec::invariants {
namespace {

/// No chain can use an exponent above 77. The cap keeps a senseless one from exhausting memory.
int exponent(std::uint32_t stated) { return static_cast<int>(std::min(stated, 77U)); }

template <class Record>
Market common_terms(const MarketId& id, MarketKind kind, const Record& market) {
  return {.id = id,
          .kind = kind,
          .status = market.status,
          .quote = market.quote_denom,
          .quote_decimals = exponent(market.quote_decimals),
          .maker_rate = market.maker_fee_rate.or_zero(),
          .taker_rate = market.taker_fee_rate.or_zero(),
          .relayer_share = market.relayer_fee_share_rate.or_zero(),
          .quantity_tick = market.min_quantity_tick_size.or_zero()};
}

}  // namespace

Market summarize(const MarketId& id, const SpotMarket& market) {
  Market summary = common_terms(id, MarketKind::spot, market);
  summary.base = market.base_denom;
  summary.base_decimals = exponent(market.base_decimals);
  return summary;
}

Market summarize(const MarketId& id, const DerivativeMarket& market) {
  Market summary =
      common_terms(id, market.isPerpetual ? MarketKind::perpetual : MarketKind::future, market);
  summary.initial_margin_ratio = market.initial_margin_ratio.or_zero();
  summary.maintenance_margin_ratio = market.maintenance_margin_ratio.or_zero();
  summary.oracle_type = market.oracle_type;
  summary.oracle_base = market.oracle_base;
  summary.oracle_quote = market.oracle_quote;
  summary.oracle_scale = exponent(market.oracle_scale_factor);
  return summary;
}

Market summarize(const MarketId& id, const BinaryOptionsMarket& market) {
  Market summary = common_terms(id, MarketKind::binary, market);
  summary.oracle_scale = exponent(market.oracle_scale_factor);
  return summary;
}

void Snapshot::advance(const StateChanges& changes) {
  apply(changes);
  summarize_markets(changes);
}

void Snapshot::summarize_markets(const StateChanges& changes) {
  const auto refresh = [this](const auto& rows) {
    for (const auto& [id, record] : rows) {
      if (record) markets[id] = summarize(id, *record);
    }
  };
  refresh(changes.spot_markets);
  refresh(changes.derivative_markets);
  refresh(changes.binary_options_markets);
}

bool Snapshot::lists(const MarketId& market) const {
  return spot_markets.contains(market) || derivative_markets.contains(market) ||
         binary_options_markets.contains(market);
}

Decimal Snapshot::cumulative_funding(const MarketId& market) const {
  return row(perpetual_market_funding_state, market).cumulative_funding;
}

Exact Snapshot::size(const PositionKey& key) const {
  const Position& position = row(positions, key);
  return directed(position.isLong, position.quantity);
}

Exact directed(bool is_long, const Exact& quantity) { return is_long ? quantity : -quantity; }

bool is_share(std::string_view denom) {
  constexpr std::string_view prefix = "share";
  return denom.starts_with(prefix) && denom.size() > prefix.size() &&
         denom.find_first_not_of("0123456789", prefix.size()) == std::string_view::npos;
}

Address address_of(const Bytes20& bytes) { return {{bytes.begin(), bytes.end()}}; }

SubaccountId default_subaccount(const Address& owner) {
  SubaccountId subaccount;
  std::copy_n(owner.bytes.begin(), std::min(owner.bytes.size(), sizeof(Bytes20)),
              subaccount.bytes.begin());
  return subaccount;
}

const SubaccountId& auction_subaccount() {
  static const SubaccountId subaccount{parse_hex32(std::string(64, '1')).value()};
  return subaccount;
}

const Modules& modules() {
  static const Modules addresses{
      .exchange = well_known(exchange_module),
      .insurance = well_known(insurance_module),
      .distribution = well_known(distribution_module),
      .rewards = well_known(zero_address),
      .governance = well_known(gov_module),
      .unbonding = well_known(not_bonded_tokens_pool_module),
  };
  return addresses;
}

}  // namespace dexspec::invariants
