#include "invariants/effects/requests.h"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "spec/errors.h"

namespace dexspec::invariants::effects {
namespace {

template <class Kind, class... Kinds>
concept OneOf = (std::is_same_v<Kind, Kinds> || ...);

/// The markets of a cancel-all may have any length, and end in anything.
MarketId loosely_named(std::string_view text) {
  if (text.starts_with("0x") || text.starts_with("0X")) text.remove_prefix(2);
  std::string digits = std::string(64 + text.size() % 2, '0').append(text);
  const auto end = std::min(digits.find_first_not_of("0123456789abcdefABCDEF"), digits.size());
  return market_named(digits.substr(end - end % 2 - 64, 64));
}

template <class Submitted>
OpenOrder submitted(const std::string& sender, const Submitted& order, bool is_market_order) {
  const SubaccountId owner = subaccount_named(sender, order.order_info.subaccount_id);
  OpenOrder open{{{market_named(order.market_id), owner}}, terms_of(order)};
  open.terms.is_market_order = is_market_order;
  if (std::string& recipient = open.terms.fee_recipient; recipient.empty()) {
    for (const unsigned char letter : sender) recipient += static_cast<char>(std::tolower(letter));
  }
  return open;
}

class RequestReader {
 public:
  RequestReader(const Deed& deed, Verdict& verdict) : deed_{deed}, verdict_{verdict} {}

  std::vector<Request> requests;

  template <class Other>
  void read(const Other& /*message*/) {}

  template <OneOf<MsgCreateSpotLimitOrder, MsgCreateDerivativeLimitOrder,
                  MsgCreateBinaryOptionsLimitOrder>
                Single>
  void read(const Single& message) {
    place_one<LimitOrderResponse>(message);
  }

  void read(const MsgCreateSpotMarketOrder& message) {
    place_one<SpotMarketOrderResponse>(message);
  }

  template <OneOf<MsgCreateDerivativeMarketOrder, MsgCreateBinaryOptionsMarketOrder> Single>
  void read(const Single& message) {
    place_one<DerivativeMarketOrderResponse>(message);
  }

  template <OneOf<MsgBatchCreateSpotLimitOrders, MsgBatchCreateDerivativeLimitOrders> Batch>
  void read(const Batch& batch) {
    if (const auto* answer = response<BatchCreateResponse>()) {
      place_all(batch.sender, batch.orders, false, answer->order_hashes,
                answer->created_orders_cids);
    }
  }

  template <OneOf<MsgCancelSpotOrder, MsgCancelDerivativeOrder, MsgCancelBinaryOptionsOrder> Single>
  void read(const Single& message) {
    cancel(message.sender, message);
  }

  template <OneOf<MsgBatchCancelSpotOrders, MsgBatchCancelDerivativeOrders,
                  MsgBatchCancelBinaryOptionsOrders>
                Batch>
  void read(const Batch& batch) {
    if (const auto* answer = response<BatchCancelResponse>()) {
      cancel_each(batch.sender, batch.data, answer->success);
    }
  }

  void read(const MsgBatchUpdateOrders& batch) {
    const auto* answer = response<BatchUpdateResponse>();
    if (!answer) return;
    const std::string& sender = batch.sender;
    cancel_all(batch, OrderFamily::spot, batch.spot_market_ids_to_cancel_all);
    cancel_all(batch, OrderFamily::derivative, batch.derivative_market_ids_to_cancel_all);
    cancel_all(batch, OrderFamily::binary, batch.binary_options_market_ids_to_cancel_all);
    cancel_each(sender, batch.spot_orders_to_cancel, answer->spot_cancel_success);
    cancel_each(sender, batch.derivative_orders_to_cancel, answer->derivative_cancel_success);
    cancel_each(sender, batch.binary_options_orders_to_cancel,
                answer->binary_options_cancel_success);
    place_all(sender, batch.spot_market_orders_to_create, true, answer->spot_market_order_hashes,
              answer->created_spot_market_orders_cids);
    place_all(sender, batch.spot_orders_to_create, false, answer->spot_order_hashes,
              answer->created_spot_orders_cids);
    place_all(sender, batch.derivative_market_orders_to_create, true,
              answer->derivative_market_order_hashes,
              answer->created_derivative_market_orders_cids);
    place_all(sender, batch.derivative_orders_to_create, false, answer->derivative_order_hashes,
              answer->created_derivative_orders_cids);
    place_all(sender, batch.binary_options_market_orders_to_create, true,
              answer->binary_options_market_order_hashes,
              answer->created_binary_options_market_orders_cids);
    place_all(sender, batch.binary_options_orders_to_create, false,
              answer->binary_options_order_hashes, answer->created_binary_options_orders_cids);
  }

  void read(const MsgLiquidatePosition& message) {
    Liquidation& liquidation = liquidate(message);
    if (message.order) liquidation.offer = submitted(message.sender, *message.order, false);
  }

  /// The entries that succeeded follow as deeds of their own.
  void read(const MsgBatchLiquidatePositions& batch) {
    const auto* answer = deed_.proposal ? nullptr : response<BatchLiquidationResponse>();
    if (!answer) return;
    const auto names = [](const LiquidatePositionResult& result,
                          const LiquidatePositionData& entry) {
      return result.subaccount_id == entry.subaccount_id && result.market_id == entry.market_id;
    };
    expect(std::ranges::equal(answer->results, batch.liquidations, names),
           " does not list its entries");
  }

  void read(const MsgEmergencySettleMarket& message) {
    Liquidation& liquidation = liquidate(message);
    const PositionKey sender{liquidation.trader.market, subaccount_named(message.sender, "")};
    liquidation.offer = OpenOrder{.id = {sender}, .is_made_up = true};
    liquidation.is_emergency = true;
  }

  void read(const MsgOffsetPosition& message) {
    Liquidation& liquidation = liquidate(message);
    for (const std::string& other : message.offsetting_subaccount_ids) {
      liquidation.offsetting.insert(subaccount_named(message.sender, other));
    }
  }

  void read(const MsgSubmitProposal& /*message*/) { response<ProposalResponse>(); }

 private:
  bool expect(bool condition, std::string_view complaint) {
    if (verdict_.holds(condition)) return true;
    verdict_.report({"txs/" + std::to_string(deed_.transaction)}, "the response to ",
                    deed_.message.type_name(), complaint);
    return false;
  }

  template <class Answer>
  const Answer* response() {
    if (deed_.proposal) {
      if (!std::is_same_v<Answer, ProposalResponse>) requests.emplace_back(Unanswered{});
      return nullptr;
    }
    const auto* answer = std::get_if<Answer>(&deed_.response);
    expect(answer != nullptr, " is missing");
    return answer;
  }

  template <class Submitted>
  Placement& place(const std::string& sender, const Submitted& order, bool is_market_order,
                   const Bytes32& hash) {
    Placement placement{submitted(sender, order, is_market_order),
                        std::is_same_v<Submitted, SpotOrder>};
    placement.order.id.hash = {hash};
    return std::get<Placement>(requests.emplace_back(std::move(placement)));
  }

  template <class Answer, class Single>
  void place_one(const Single& message) {
    const Answer* answer = response<Answer>();
    if (!answer) return;
    expect(answer->cid == message.order.order_info.cid, " has another client id");
    const auto hash = parse_hex32(answer->order_hash);
    if (!expect(hash.has_value(), " has no order hash")) return;
    constexpr bool is_market_order = !std::is_same_v<Answer, LimitOrderResponse>;
    Placement& placement = place(message.sender, message.order, is_market_order, *hash);
    placement.has_own_response = true;
    if constexpr (is_market_order) {
      if (const auto& results = answer->results) {
        placement.results = {results->quantity, results->price, results->fee};
      }
    }
  }

  template <class Submitted>
  void place_all(const std::string& sender, const std::vector<Submitted>& orders,
                 bool are_market_orders, const std::vector<std::string>& hashes,
                 std::vector<std::string> created) {
    if (!expect(hashes.size() == orders.size(), " has not one entry for each order")) return;
    std::vector<std::string> cids;
    for (std::size_t index = 0; index < orders.size(); ++index) {
      const std::string& text = hashes[index];
      if (const auto hash = parse_hex32(text)) {
        place(sender, orders[index], are_market_orders, *hash);
        cids.push_back(orders[index].order_info.cid);
      } else if (!tells_of_closed_market(text)) {
        std::uint32_t code = 0;
        std::from_chars(text.data(), text.data() + text.size(), code);
        if (!expect(code != 0, " has neither a hash nor a code for an order")) continue;
        place(sender, orders[index], are_market_orders, {}).refusal = code;
      }
    }
    std::erase(cids, "");
    std::erase(created, "");
    expect(created == cids, " lists other client ids as created");
  }

  /// Such an order leaves no other trace.
  [[nodiscard]] bool tells_of_closed_market(const std::string& entry) const {
    if (deed_.as<MsgBatchUpdateOrders>()) return entry.empty();
    return deed_.as<MsgBatchCreateDerivativeLimitOrders>() &&
           entry == std::to_string(error::derivative_market_not_found.code);
  }

  template <class Item>
  void cancel(const std::string& sender, const Item& item) {
    const PositionKey trader{market_named(item.market_id),
                             subaccount_named(sender, item.subaccount_id)};
    const OrderHash hash{parse_hex32(item.order_hash).value_or(Bytes32{})};
    requests.emplace_back(Cancel{{trader, hash}, item.cid});
  }

  void cancel_each(const std::string& sender, const std::vector<OrderData>& items,
                   const std::vector<bool>& success) {
    if (!expect(success.size() == items.size(), " has not one flag for each cancel")) return;
    for (std::size_t index = 0; index < items.size(); ++index) {
      if (success[index]) cancel(sender, items[index]);
    }
  }

  void cancel_all(const MsgBatchUpdateOrders& batch, OrderFamily family,
                  const std::vector<std::string>& markets) {
    for (const std::string& market : markets) {
      const SubaccountId owner = subaccount_named(batch.sender, batch.subaccount_id);
      requests.emplace_back(CancelAll{{loosely_named(market), owner}, family});
    }
  }

  template <class Message>
  Liquidation& liquidate(const Message& message) {
    const PositionKey trader{market_named(message.market_id),
                             subaccount_named(message.sender, message.subaccount_id)};
    return std::get<Liquidation>(requests.emplace_back(Liquidation{trader}));
  }

  const Deed& deed_;
  Verdict& verdict_;
};

}  // namespace

std::vector<Request> requests_of(const Deed& deed, Verdict& verdict) {
  RequestReader reader{deed, verdict};
  std::visit([&](const auto& body) { reader.read(body); }, deed.message.body);
  return std::move(reader.requests);
}

}  // namespace dexspec::invariants::effects
