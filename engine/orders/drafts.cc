// From a submitted order to a hashed one, and the checks that all kinds of order share.
#include "engine/book/book.h"
#include "engine/hashing/order_hash.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {
namespace {

/// An address is in one case throughout, so its first letter tells.
const Party& in_lower_case(Registry& registry, const Party& party) {
  const bool is_lower = party.text.front() >= 'a' && party.text.front() <= 'z';
  return is_lower ? party : registry.party(to_string(party.account->address));
}

template <class Submitted>
Order& draft_common(Chain& chain, const Party& sender, const Submitted& submitted, bool is_market) {
  Registry& registry = chain.registry;
  const SubmittedOrderInfo& info = submitted.order_info;
  const MarketName& name = registry.market_name(submitted.market_id);
  const Party& recipient = registry.party(info.fee_recipient);
  Subaccount& subaccount = *registry.own_subaccount(sender, info.subaccount_id);
  Order& order = new_order(chain, registry.trader(*name.market, subaccount), submitted.order_type);
  order.is_market = is_market;
  order.price = Dec{info.price};
  order.fillable = order.quantity = Dec{info.quantity};
  if (submitted.trigger_price) order.trigger = Dec{*submitted.trigger_price};
  order.expiration_block = submitted.expiration_block;
  if (!info.cid.empty()) order.cid = Cid{info.cid};
  order.recipient = info.fee_recipient.empty() ? &in_lower_case(registry, sender) : &recipient;
  order.recipient_digest = &recipient.text_digest;
  order.market_digest = &name.text_digest;
  return order;
}

}  // namespace

Order& draft_order(Chain& chain, const Party& sender, const SpotOrder& submitted, bool is_market) {
  Order& order = draft_common(chain, sender, submitted, is_market);
  order.is_spot = true;
  return order;
}

Order& draft_order(Chain& chain, const Party& sender, const DerivativeOrder& submitted,
                   bool is_market) {
  Order& order = draft_common(chain, sender, submitted, is_market);
  order.margin = Dec{submitted.margin};
  return order;
}

void start_forecast(Chain& chain) {
  chain.forecasts.clear();
  chain.next_forecast = 0;
  ++chain.forecast_window;
}

void forecast(Chain& chain, const void* submitted, Order& order) {
  Subaccount& subaccount = *order.trader->subaccount;
  if (std::exchange(subaccount.forecast_window, chain.forecast_window) != chain.forecast_window) {
    subaccount.forecast_nonce = subaccount.nonce->value_or(0);
  }
  order.hashed_nonce = ++subaccount.forecast_nonce;
  chain.forecasts.push_back({submitted, &order});
}

void hash_forecast(Chain& chain) {
  Orders orders;
  orders.reserve(chain.forecasts.size());
  for (const Forecast& entry : chain.forecasts) orders.push_back(entry.order);
  hash_orders(orders);
}

Order* take_forecast(Chain& chain, const void* submitted) {
  for (std::size_t at = chain.next_forecast; at < chain.forecasts.size(); ++at) {
    if (chain.forecasts[at].submitted != submitted) continue;
    chain.next_forecast = at + 1;
    return chain.forecasts[at].order;
  }
  return nullptr;
}

void use_nonce(Chain& chain, Order& order) {
  std::optional<std::uint32_t>& nonce = chain.nonces.edit(*order.trader->subaccount);
  nonce = nonce.value_or(0) + 1;
  if (order.hashed_nonce == nonce) return;
  order.hashed_nonce = nonce;
  hash_orders(std::array{&order});
}

void require_free_cid(const Chain& chain, const Order& order) {
  if (order.cid.empty()) return;
  const Subaccount& subaccount = *order.trader->subaccount;
  require(!chain.stored_cids.find(subaccount, order.cid) &&
              !chain.block_cids.find(subaccount, order.cid),
          error::cid_in_use);
}

Dec checked_notional(const Order& order) {
  const Terms& terms = order.trader->market->terms;
  require(order.price.is_multiple_of(terms.price_tick), error::bad_price);
  require(order.quantity.is_multiple_of(terms.quantity_tick), error::bad_quantity);
  const Dec notional = order.price * order.quantity;
  require(notional >= terms.min_notional, error::bad_notional);
  return notional;
}

void require_atomic_access(const Chain& chain) {
  // No sender of a trace is a contract.
  const AtomicMarketOrderAccessLevel level = chain.params().atomic_market_order_access_level;
  require(level != AtomicMarketOrderAccessLevel::Nobody &&
              level != AtomicMarketOrderAccessLevel::SmartContractsOnly,
          error::access_denied);
}

}  // namespace dexspec::engine
