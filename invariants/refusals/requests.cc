#include "invariants/refusals/requests.h"

#include <algorithm>
#include <charconv>

#include "invariants/names.h"

namespace dexspec::invariants::refusals {
namespace {

class Lister {
 public:
  Lister(Reading& reading, const Response& response, const Params& params, const RuleSet& rules)
      : reading_{reading}, response_{response}, params_{params}, rules_{rules} {}

  template <class Kind>
  void list(const Kind& message) {
    if constexpr (requires { message.order.order_type; }) {
      place_one(message);
    } else if constexpr (requires { message.orders; }) {
      place_each(product_of<Kind>, false, message.orders,
                 answer<BatchCreateResponse>().order_hashes);
    } else if constexpr (requires { message.order_hash; }) {
      add({cancellation(product_of<Kind>, message)});
    } else if constexpr (requires { message.data.front().market_id; }) {
      cancel_each(product_of<Kind>, message.data, answer<BatchCancelResponse>().success,
                  product_of<Kind> != Product::binary);
    } else if constexpr (is_one_of<Kind, MsgInstantPerpetualMarketLaunch,
                                   MsgInstantExpiryFuturesMarketLaunch>) {
      pay(params_.derivative_market_instant_listing_fee);
    }
  }

  void list(const MsgInstantSpotMarketLaunch& /*message*/) {
    pay(params_.spot_market_instant_listing_fee);
  }
  void list(const MsgInstantBinaryOptionsMarketLaunch& /*message*/) {
    pay(params_.binary_options_market_instant_listing_fee);
  }
  void list(const MsgDelegate& message) { pay(message.amount); }
  void list(const MsgCreateInsuranceFund& message) { pay(message.initial_deposit); }
  void list(const MsgUnderwrite& message) { pay(message.deposit); }
  void list(const MsgRequestRedemption& message) { pay(message.amount); }
  void list(const MsgFundCommunityPool& message) {
    for (const Coin& coin : message.amount) pay(coin);
  }
  void list(const MsgSend& message) {
    const Address recipient = account_named(message.to_address);
    for (const Coin& coin : message.amount) pay(coin, BankKey{recipient, coin.denom});
  }

  void list(const MsgDeposit& message) {
    pay(message.amount, BalanceKey{named(message.subaccount_id), message.amount.denom});
  }
  void list(const MsgWithdraw& message) {
    const auto& [denom, amount] = message.amount;
    add({Payment{BalanceKey{own(message.subaccount_id), denom}, BankKey{reading_.sender, denom},
                 amount}});
  }
  void list(const MsgSubaccountTransfer& message) {
    transfer(message, own(message.destination_subaccount_id));
  }
  void list(const MsgExternalTransfer& message) {
    transfer(message, named(message.destination_subaccount_id));
  }

  void list(const MsgIncreasePositionMargin& message) {
    const std::string& holder = message.destination_subaccount_id;
    const PositionKey position{market_named(message.market_id),
                               rules_.margin_to_own_position ? own(holder) : named(holder)};
    add({MarginChange{true, position, own(message.source_subaccount_id), message.amount}});
  }
  void list(const MsgDecreasePositionMargin& message) {
    const PositionKey position{market_named(message.market_id), own(message.source_subaccount_id)};
    add({MarginChange{false, position, own(message.destination_subaccount_id), message.amount}});
  }

  void list(const MsgUpdateSubaccountRiskProfile& message) { own(message.subaccount_id); }

  void list(const MsgLiquidatePosition& message) { add({liquidation(message)}); }
  void list(const MsgBatchLiquidatePositions& message) {
    const auto& results = answer<BatchLiquidationResponse>().results;
    for (std::size_t index = 0; index < message.liquidations.size(); ++index) {
      Request& request = add({liquidation(message.liquidations[index]), true});
      if (index < results.size() && !results[index].success) request.failure = 0;
    }
  }
  void list(const MsgEmergencySettleMarket& message) {
    add({closure(Closure::Way::emergency, message)});
  }
  void list(const MsgOffsetPosition& message) {
    Closure offset = closure(Closure::Way::offset, message);
    for (const std::string& other : message.offsetting_subaccount_ids) {
      offset.counterparties.push_back(named(other));
    }
    add({offset});
  }

  void list(const MsgBatchUpdateOrders& message) {
    using enum Product;
    const auto& out = answer<BatchUpdateResponse>();
    const SubaccountId subaccount = own(message.subaccount_id);
    cancel_all(spot, message.spot_market_ids_to_cancel_all, subaccount);
    cancel_all(derivative, message.derivative_market_ids_to_cancel_all, subaccount);
    cancel_all(binary, message.binary_options_market_ids_to_cancel_all, subaccount);
    cancel_each(spot, message.spot_orders_to_cancel, out.spot_cancel_success);
    cancel_each(derivative, message.derivative_orders_to_cancel, out.derivative_cancel_success);
    cancel_each(binary, message.binary_options_orders_to_cancel, out.binary_options_cancel_success);
    place_each(spot, true, message.spot_market_orders_to_create, out.spot_market_order_hashes);
    place_each(spot, false, message.spot_orders_to_create, out.spot_order_hashes);
    place_each(derivative, true, message.derivative_market_orders_to_create,
               out.derivative_market_order_hashes);
    place_each(derivative, false, message.derivative_orders_to_create, out.derivative_order_hashes);
    place_each(binary, true, message.binary_options_market_orders_to_create,
               out.binary_options_market_order_hashes);
    place_each(binary, false, message.binary_options_orders_to_create,
               out.binary_options_order_hashes);
  }

 private:
  template <class Answer>
  [[nodiscard]] const Answer& answer() const {
    static const Answer none;
    const auto* given = std::get_if<Answer>(&response_);
    return given ? *given : none;
  }

  [[nodiscard]] SubaccountId named(std::string_view text) const {
    return reading_.subaccount(text);
  }
  SubaccountId own(std::string_view text) {
    reading_.own_subaccounts.push_back(text);
    return named(text);
  }

  Request& add(Request request) { return reading_.requests.emplace_back(std::move(request)); }

  void pay(const Coin& coin, std::optional<Purse> to = {}) {
    add({Payment{BankKey{reading_.sender, coin.denom}, std::move(to), coin.amount}});
  }

  template <class Transfer>
  void transfer(const Transfer& message, const SubaccountId& to) {
    const auto& [denom, amount] = message.amount;
    add({Payment{BalanceKey{own(message.source_subaccount_id), denom}, BalanceKey{to, denom},
                 amount}});
  }

  template <class Kind>
  Closure closure(Closure::Way way, const Kind& message) {
    return {way, {market_named(message.market_id), named(message.subaccount_id)}};
  }

  template <class Kind>
  Closure liquidation(const Kind& message) {
    Closure wanted = closure(Closure::Way::liquidation, message);
    if (message.order) {
      wanted.order = placement(Product::derivative, false, *message.order);
      wanted.order->is_liquidators = true;
    }
    return wanted;
  }

  template <class Submitted>
  Placement placement(Product product, bool is_market_order, const Submitted& order) {
    Placement wanted{.product = product,
                     .is_market_order = is_market_order,
                     .sheds_excess_margin = is_market_order,
                     .market = market_named(order.market_id),
                     .subaccount = own(order.order_info.subaccount_id),
                     .info = &order.order_info,
                     .type = order.order_type,
                     .trigger = order.trigger_price,
                     .expiration = order.expiration_block};
    if constexpr (requires { order.margin; }) wanted.margin = order.margin;
    return wanted;
  }

  template <class Kind>
  void place_one(const Kind& message) {
    Placement wanted = placement(product_of<Kind>, is_market_message<Kind>, message.order);
    wanted.sheds_excess_margin = true;
    Request& request = add({wanted});
    std::visit(
        [&](const auto& given) {
          if constexpr (requires { given.order_hash; }) {
            if (const auto hash = parse_hex32(given.order_hash)) request.hash = {*hash};
          }
        },
        response_);
  }

  /// In place of a failed order's hash stands its code, or nothing if its market is not open.
  template <class Submitted>
  void place_each(Product product, bool is_market_order, const std::vector<Submitted>& orders,
                  const std::vector<std::string>& hashes) {
    for (std::size_t index = 0; index < orders.size(); ++index) {
      Request& request = add({placement(product, is_market_order, orders[index]), true});
      if (index >= hashes.size()) continue;
      const std::string& text = hashes[index];
      if (const auto hash = parse_hex32(text)) {
        request.hash = {*hash};
      } else {
        std::from_chars(text.data(), text.data() + text.size(),
                        request.failure.emplace(market_not_open(product).code));
      }
    }
  }

  template <class Data>
  Cancellation cancellation(Product product, const Data& data, bool reads_mask = true) {
    Cancellation wanted{product, market_named(data.market_id), own(data.subaccount_id),
                        data.order_hash, data.cid};
    if constexpr (requires { data.order_mask; }) {
      if (reads_mask && product != Product::spot) wanted.mask = data.order_mask;
    }
    return wanted;
  }

  void cancel_each(Product product, const std::vector<OrderData>& orders,
                   const std::vector<bool>& success, bool reads_mask = true) {
    for (std::size_t index = 0; index < orders.size(); ++index) {
      Request& request = add({cancellation(product, orders[index], reads_mask), true});
      if (index < success.size() && !success[index]) request.failure = 0;
    }
  }

  void cancel_all(Product product, const std::vector<std::string>& markets,
                  const SubaccountId& subaccount) {
    for (const std::string& market : markets) {
      add({CancellationOfAll{product, {market_named(market), subaccount}}});
    }
  }

  Reading& reading_;
  const Response& response_;
  const Params& params_;
  const RuleSet& rules_;
};

}  // namespace

SubaccountId Reading::subaccount(std::string_view text) const {
  if (const auto full = parse_hex32(text)) return {*full};
  SubaccountId numbered = subaccount_named({}, text);
  std::copy_n(default_subaccount(sender).bytes.begin(), sizeof(Bytes20), numbered.bytes.begin());
  return numbered;
}

Reading Reader::read(const Message& message, const Response& response, const Params& params,
                     const RuleSet& rules) {
  Reading reading;
  reading.sender_text = message.signer();
  auto sender = senders_.find(reading.sender_text);
  if (sender == senders_.end()) {
    sender = senders_.emplace(reading.sender_text, account_named(reading.sender_text)).first;
  }
  reading.sender = sender->second;
  Lister lister{reading, response, params, rules};
  std::visit([&](const auto& body) { lister.list(body); }, message.body);
  return reading;
}

}  // namespace dexspec::invariants::refusals
