// Liquidation and emergency settlement.
#include <set>

#include "engine/book/book.h"
#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/orders/order_checks.h"
#include "engine/orders/placement.h"
#include "engine/risk/forced_close.h"

namespace dexspec::engine {
namespace {

enum class Ending : std::uint8_t {
  completed,
  paused,       ///< The match was insolvent, and has paused the market.
  must_settle,  ///< The insurance fund cannot cover the loss.
};

class Liquidation : ForcedClose {
 public:
  using ForcedClose::ForcedClose;

  void run(const std::optional<DerivativeOrder>& submitted) {
    is_white_knight_ = submitted && is_listed();
    liquidate([&] { return submitted ? offer(*submitted) : nullptr; });
  }

  Ending run_emergency() {
    return liquidate([&] { return emergency_offer(); });
  }

 private:
  /// If the market must settle, everything is undone and the market is paused instead.
  /// `make_offer` gives the order that the liquidator adds to the book, or null.
  template <class MakeOffer>
  Ending liquidate(MakeOffer make_offer) {
    {
      Attempt attempt{chain_};
      const Dec bankruptcy = position_.bankruptcy_price(0);
      Order& order = prepare(position_.is_long ? min(bankruptcy, mark_) : max(bankruptcy, mark_));
      const Ending ending = close_against_book(order, make_offer());
      if (ending == Ending::completed ||
          (ending == Ending::paused && !chain_.rules.insolvent_liquidation_discarded)) {
        attempt.keep();
        return ending;
      }
    }
    pause_insolvent(chain_, market_);
    return Ending::must_settle;
  }

  /// The order is checked in the market that it names, but placed in the liquidated one.
  Order* offer(const DerivativeOrder& submitted) {
    const Order& draft = draft_order(chain_, sender_, submitted, false);
    Order& order =
        new_limit_order(*draft.trader->subaccount, draft.type, draft.price, draft.quantity);
    order.margin = draft.margin;
    order.trigger = draft.trigger;
    order.expiration_block = draft.expiration_block;
    order.cid = draft.cid;
    order.recipient = draft.recipient;
    order.recipient_digest = draft.recipient_digest;
    order.market_digest = draft.market_digest;
    admit_liquidator_order(chain_, order, *draft.trader);
    return &order;
  }

  /// It takes the whole position at the mark price, and is placed even if it fails its checks.
  Order* emergency_offer() {
    Order& order = new_limit_order(chain_.registry.numbered_subaccount(sender_, 0),
                                   position_.is_long ? OrderType::BUY : OrderType::SELL, mark_,
                                   position_.quantity);
    order.margin = position_.quantity * mark_;
    order.recipient_digest = &chain_.registry.party("").text_digest;
    if (refusal_of([&] { admit_liquidator_order(chain_, order, *order.trader); })) {
      chain_.mark(Fault::uncharged_hold_refunded, market_);
    }
    return &order;
  }

  /// Whether the sender is one of the listed liquidators.
  bool is_listed() {
    return std::ranges::any_of(chain_.params().white_knight_liquidators,
                               [&](const std::string& text) {
                                 return chain_.registry.party(text).account == sender_.account;
                               });
  }

  Ending close_against_book(Order& order, Order* offer) {
    if (offer != nullptr) enter_order(chain_, *offer, Place::resting);
    const BookResult result = match(order);
    if (!result.match.solvent) return Ending::paused;
    const Dec filled{result.match.results.quantity};
    require(chain_.rules.whole_liquidation ? filled == order.quantity : filled.is_positive(),
            error::no_liquidity);
    if (offer != nullptr && offer->place == Place::resting) cancel_order(chain_, *offer);
    const Dec payout = payout_of(result);
    const Dec traded = market_.to_chain(Dec{result.match.results.payout});
    if (!payout.is_zero() && payout != traded && min(payout, traded).is_negative()) {
      chain_.mark(Fault::negative_payout_leaves_books, market_);
    }
    return share_payout(payout, result.available_before) ? Ending::completed : Ending::must_settle;
  }
};

/// Unlike other messages, this one tells the ways apart in which a short form can be wrong.
Subaccount& liquidator_subaccount(Chain& chain, const Party& sender, const std::string& text) {
  if (text.size() > longest_short_form) return checked_full_subaccount(chain, text);
  const std::optional<int> number = parse_short_subaccount(text);
  require(number.has_value(), error::unregistered);
  require(*number >= 0, error::bad_subaccount_nonce);
  return chain.registry.numbered_subaccount(sender, *number);
}

}  // namespace

void validate(Chain& chain, const MsgLiquidatePosition& message) {
  check_target(chain, message);
  if (!message.order) return;
  const Party& sender = chain.registry.party(message.sender);
  require(&liquidator_subaccount(chain, sender, message.order->order_info.subaccount_id) !=
              &checked_full_subaccount(chain, message.subaccount_id),
          error::bad_liquidator_order);
  const OrderType type = message.order->order_type;
  require(type == OrderType::BUY || type == OrderType::SELL, error::wrong_order_type);
  check_order(chain, sender, *message.order, Venue::derivative);
}

void execute(Chain& chain, const MsgLiquidatePosition& message) {
  require_enabled(chain, Venue::derivative);
  Liquidation{chain, message}.run(message.order);
}

void validate(Chain& chain, const MsgBatchLiquidatePositions& message) {
  checked_party(chain, message.sender);
  require(!message.liquidations.empty(), error::bad_batch_update);
  std::set<std::pair<const Market*, const Subaccount*>> named;
  for (const auto& [subaccount, market, order] : message.liquidations) {
    validate(chain, MsgLiquidatePosition{message.sender, subaccount, market, order});
    require(
        named.emplace(&checked_market(chain, market), &checked_full_subaccount(chain, subaccount))
            .second,
        error::bad_batch_update);
  }
}

/// A refusal undoes one liquidation, and a panic the whole message.
BatchLiquidationResponse execute(Chain& chain, const MsgBatchLiquidatePositions& message) {
  BatchLiquidationResponse response;
  for (const LiquidatePositionData& entry : message.liquidations) {
    const MsgLiquidatePosition target{message.sender, entry.subaccount_id, entry.market_id};
    const auto error = refusal_of([&] {
      Attempt attempt{chain};
      Liquidation{chain, target}.run(entry.order);
      attempt.keep();
    });
    response.results.push_back(
        {entry.subaccount_id, entry.market_id, !error, error ? describe(*error) : ""});
  }
  return response;
}

void validate(Chain& chain, const MsgEmergencySettleMarket& message) {
  check_target(chain, message);
}

void execute(Chain& chain, const MsgEmergencySettleMarket& message) {
  require(!chain.rules.emergency_needs_admin || is_exchange_admin(chain, message.sender),
          error::sdk::unauthorized);
  const Ending ending = Liquidation{chain, message}.run_emergency();
  require(ending != Ending::completed, error::no_emergency);
}

}  // namespace dexspec::engine
