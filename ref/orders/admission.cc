#include "ref/orders/admission.h"

#include "ref/core/checks.h"
#include "ref/orders/registers.h"

namespace dexspec::ref {
namespace {

template <class Order>
OrderHash hash_with_next_nonce(State& state, const std::string& sender, const Order& order) {
  state.rule("orders.hash");
  const SubaccountId subaccount = own_subaccount_from(sender, order.order_info.subaccount_id);
  const std::uint32_t nonce = state.nonces.get(subaccount).nonce + 1;
  state.nonces.set(subaccount, {nonce});
  return order_hash(order, subaccount, nonce);
}

}  // namespace

void check_cid(const std::string& cid) { require(cid.size() <= longest_cid, error::cid_too_long); }

void check_trigger_price(const std::optional<Decimal>& price) {
  require(!price || is_between(*price, 0, largest_amount()), error::bad_trigger_price);
}

void check_order_info(const Context& context, const std::string& sender,
                      const SubmittedOrderInfo& info, Family family) {
  context.rule("orders.form");
  if (!info.fee_recipient.empty()) address_from(info.fee_recipient);
  own_subaccount_from(sender, info.subaccount_id);
  check_cid(info.cid);
  require(is_between(info.quantity, 0, largest_amount()) && info.quantity != 0,
          error::bad_quantity);
  // A binary option at price 0 gets as far as the tick check.
  require(
      is_between(info.price, 0, largest_amount()) && (info.price != 0 || family == Family::binary),
      error::bad_price);
}

OrderHash next_order_hash(State& state, const std::string& sender, const SpotOrder& order) {
  return hash_with_next_nonce(state, sender, order);
}

OrderHash next_order_hash(State& state, const std::string& sender, const DerivativeOrder& order) {
  return hash_with_next_nonce(state, sender, order);
}

OrderInfo resolved(const std::string& sender, const SubmittedOrderInfo& info) {
  const Address owner = address_from(sender);
  return {
      .subaccount_id = found(own_subaccount(owner, info.subaccount_id), error::bad_subaccount_id),
      .fee_recipient = info.fee_recipient.empty() ? to_string(owner) : info.fee_recipient,
      .price = info.price,
      .quantity = info.quantity,
      .cid = info.cid};
}

void require_unexpired(const State& state, Style style, std::int64_t expiration_block) {
  require(expiration_block == 0 || (style == Style::limit && expiration_block > state.height),
          error::bad_expiration_block);
}

void require_unused_cid(const State& state, const OrderInfo& info) {
  if (info.cid.empty()) return;
  state.rule("orders.cid");
  require(!order_with_cid(state, info.subaccount_id, info.cid), error::cid_in_use);
}

bool admits_atomic_orders(const State& state) {
  state.rule("orders.atomic-access");
  // No sender in a trace is a contract. The level for begin-block contracts lets everyone in.
  using enum AtomicMarketOrderAccessLevel;
  const AtomicMarketOrderAccessLevel level = state.params->atomic_market_order_access_level;
  return level != Nobody && level != SmartContractsOnly;
}

Decimal atomic_fee_rate(const State& state, Family family, const MarketId& market,
                        const Decimal& taker_fee_rate) {
  state.rule("orders.atomic-fee");
  if (const auto* own = state.atomic_multipliers.find(market)) {
    return taker_fee_rate * own->fee_multiplier;
  }
  const Params& params = *state.params;
  if (family == Family::spot) {
    return taker_fee_rate * params.spot_atomic_market_order_fee_multiplier;
  }
  return taker_fee_rate * (family == Family::binary
                               ? params.binary_options_atomic_market_order_fee_multiplier
                               : params.derivative_atomic_market_order_fee_multiplier);
}

}  // namespace dexspec::ref
