// Applying scheduled updates to markets and to the holds of their orders.
#include "engine/accounts/funds.h"
#include "engine/block_end.h"
#include "engine/book/book.h"
#include "engine/markets/markets.h"
#include "engine/markets/overwrite.h"
#include "engine/neighbours/insurance.h"
#include "engine/orders/cancellation.h"

namespace dexspec::engine {
namespace {

/// Makes the orders hold their fee at the new rate. One that cannot pay is cancelled.
void adjust_holds(Chain& chain, const Orders& orders, const Dec& old_rate,
                  const Decimal& new_rate) {
  const Dec rise = Dec{new_rate}.positive_part() - old_rate.positive_part();
  if (rise.is_zero()) return;
  for (Order* order : orders) {
    if (!order->is_spot && order->is_reduce_only()) continue;
    const Market& market = *order->trader->market;
    Wallet& wallet = quote_wallet(chain, *order->trader);
    const Dec amount = market.to_chain(rise.abs() * order->fillable * order->price);
    if (rise.is_negative()) {
      release(chain, wallet, amount);
    } else if (can_afford(chain, wallet, amount)) {
      hold(chain, wallet, amount);
    } else {
      cancel_order(chain, *order);
      continue;
    }
    if (order->is_market) chain.mark(Fault::taker_rate_breaks_stop_hold, market);
  }
}

void adjust_resting_holds(Chain& chain, Market& market, const Decimal& maker_rate) {
  if (Dec{maker_rate} == market.terms.maker_rate) return;
  for (const bool is_buy : buys_then_sells) {
    if (market.is_spot() && !is_buy) continue;  // A spot sell holds no fee.
    adjust_holds(chain, orders_of(market, is_buy, Place::resting), market.terms.maker_rate,
                 maker_rate);
  }
}

void update_spot_market(Chain& chain, Market& market, const SpotMarket& record) {
  if (record.status == MarketStatus::Demolished) cancel_orders(chain, market, Place::resting);
  if (!decimals_fit(chain, record.base_denom, record.base_decimals) ||
      !decimals_fit(chain, record.quote_denom, record.quote_decimals)) {
    return;
  }
  adjust_resting_holds(chain, market, record.maker_fee_rate);
  if (record.base_decimals != market.terms.base_decimals && best_price(market, false) != nullptr) {
    chain.faults.push_back({Fault::decimals_change_breaks_holds, market.id, record.base_denom});
  }
  if (record.quote_decimals != market.terms.quote_decimals && best_price(market, true) != nullptr) {
    chain.mark(Fault::decimals_change_breaks_holds, market);
  }
  announce(chain, store_market(chain, record));
}

void copy_oracle_to_fund(Chain& chain, InsuranceFund fund, const DerivativeMarket& record) {
  const auto oracle = std::tie(record.oracle_base, record.oracle_quote, record.oracle_type);
  auto copy = std::tie(fund.oracle_base, fund.oracle_quote, fund.oracle_type);
  if (copy == oracle) return;
  copy = oracle;
  store_fund(chain, fund);
}

void update_derivative_market(Chain& chain, Market& market, const DerivativeUpdate& update) {
  const DerivativeMarket& record = update.market;
  if (record.status == MarketStatus::Expired || record.status == MarketStatus::Demolished) {
    cancel_orders(chain, market, Place::resting);
    cancel_conditionals(chain, market);
  }
  adjust_resting_holds(chain, market, record.maker_fee_rate);
  for (const bool is_market : {true, false}) {
    for (const bool is_buy : buys_then_sells) {
      adjust_holds(chain, conditionals_of(market, is_buy, is_market), market.terms.taker_rate,
                   record.taker_fee_rate);
    }
  }
  const bool stays_active = record.status == MarketStatus::Active;
  const InsuranceFund* const fund = chain.insurance.funds.find(market.id);
  if (fund == nullptr) {
    chain.mark(Fault::uninsured_market_update, market);
    // The node has removed the record from its old list, and stops before it writes the new one.
    if (stays_active != market.is_active()) delete_derivative_market(chain, market);
    return;
  }
  copy_oracle_to_fund(chain, *fund, record);

  const bool revives = stays_active && !market.is_active();
  if (revives && market.open_positions == 0) {
    add_market_balance(chain, market, -market_balance(chain, market));
  }
  if (market.is_perpetual()) {
    PerpetualMarketInfo info = chain.markets.perpetual_info.get(market.id);
    if (revives) info.next_funding_timestamp = next_funding_time(chain, info.funding_interval);
    overwrite(info.hourly_interest_rate, update.interest_rate);
    overwrite(info.hourly_funding_rate_cap, update.funding_rate_cap);
    if (info.market_id == market.id) chain.markets.perpetual_info.set(market.id, info);
  } else if (revives && !chain.markets.expiry_info.contains(market.id)) {
    chain.mark(Fault::revived_future, market);
  }
  announce(chain, store_market(chain, record));
}

void update_binary_market(Chain& chain, Market& market,
                          const BinaryOptionsMarketParamUpdateProposal& update) {
  BinaryOptionsMarket record = *chain.markets.binary.find(market.id);
  if (record.status == MarketStatus::Demolished) return;
  overwrite_binary(record, update);
  adjust_resting_holds(chain, market, record.maker_fee_rate);
  const bool has_orders =
      best_price(market, true) != nullptr || best_price(market, false) != nullptr;
  if ((has_orders || market.open_positions > 0) &&
      record.oracle_scale_factor != market.terms.oracle_scale) {
    chain.mark(Fault::decimals_change_breaks_holds, market);
  }
  if (update.status == MarketStatus::Demolished) {
    chain.markets.forced_binary.set(market.id, market.id);
  }
  announce(chain, store_market(chain, record));
}

}  // namespace

void apply_market_updates(Chain& chain) {
  MarketTables& tables = chain.markets;
  for (const auto& [id, record] : tables.spot_updates.rows()) {
    update_spot_market(chain, chain.registry.market(id), record);
  }
  for (const auto& [id, update] : tables.derivative_updates.rows()) {
    update_derivative_market(chain, chain.registry.market(id), update);
  }
  for (const auto& [id, update] : tables.binary_updates.rows()) {
    update_binary_market(chain, chain.registry.market(id), *update);
  }
  tables.spot_updates.clear();
  tables.derivative_updates.clear();
  tables.binary_updates.clear();
}

}  // namespace dexspec::engine
