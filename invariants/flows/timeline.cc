#include "invariants/flows/timeline.h"

#include <algorithm>

#include "invariants/dust.h"

namespace dexspec::invariants::flows {
namespace {

/// Pairs a message's orders with the hashes in its response.
struct SubmissionReader {
  const Deed& deed;
  std::map<OrderHash, Submission>& submissions;

  template <class Body>
  void operator()(const Body& message) const {
    if constexpr (requires { message.order.order_type; }) {
      std::visit(
          [&](const auto& answer) {
            if constexpr (requires { answer.order_hash; }) {
              add(message.sender, message.order, answer.order_hash);
            }
          },
          deed.response);
    } else if constexpr (requires { message.orders; }) {
      const auto* answer = std::get_if<BatchCreateResponse>(&deed.response);
      if (answer) add_all(message.sender, message.orders, answer->order_hashes);
    }
  }

  void operator()(const MsgBatchUpdateOrders& batch) const {
    const auto* answer = std::get_if<BatchUpdateResponse>(&deed.response);
    if (!answer) return;
    const std::string& sender = batch.sender;
    add_all(sender, batch.spot_orders_to_create, answer->spot_order_hashes);
    add_all(sender, batch.spot_market_orders_to_create, answer->spot_market_order_hashes);
    add_all(sender, batch.derivative_orders_to_create, answer->derivative_order_hashes);
    add_all(sender, batch.derivative_market_orders_to_create,
            answer->derivative_market_order_hashes);
    add_all(sender, batch.binary_options_orders_to_create, answer->binary_options_order_hashes);
    add_all(sender, batch.binary_options_market_orders_to_create,
            answer->binary_options_market_order_hashes);
  }

  template <class Submitted>
  void add(const std::string& sender, const Submitted& order, std::string_view hash) const {
    if (const auto bytes = parse_hex32(hash)) {
      submissions[{*bytes}] = {&deed, &sender, &order.order_info};
    }
  }

  template <class Submitted>
  void add_all(const std::string& sender, const std::vector<Submitted>& orders,
               const std::vector<std::string>& hashes) const {
    for (std::size_t index = 0; index < std::min(orders.size(), hashes.size()); ++index) {
      add(sender, orders[index], hashes[index]);
    }
  }
};

bool brings_margin(const Fill& fill, const Market& market) {
  if (fill.margin.sign() != 0) return true;
  if (!fill.order || fill.order->margin.is_zero()) return false;
  // A binary option's margin is cut down to what the order can lose.
  return market.kind != MarketKind::binary || fill.side == Side::buy ||
         market.prize() != fill.order->price;
}

/// What the order gets back of its hold, beyond the payout and less the fee.
Estimate returned_hold(const Trade& trade, const Market& market) {
  const Fill& fill = trade.fill;
  const Exact limit = fill.order ? fill.order->price : fill.price;
  const Exact closed =
      min(fill.quantity, max(directed(fill.side == Side::sell, fill.size_before), 0));
  const Exact rate = max(trade.fee.rate, 0);
  Exact back = (fill.margin * closed).over(fill.quantity) + fill.quantity * limit * rate;
  if (fill.order && !fill.is_maker()) {
    const Exact unfilled = (fill.order->quantity - fill.quantity) * limit;
    back += fill.type == ExecutionType::Market ? unfilled * rate + fill.order->margin - fill.margin
                                               : unfilled * (rate - max(market.maker_rate, 0));
  }
  const Exact notional = fill.quantity * max(limit, fill.price);
  const Exact whole = fill.order ? fill.order->quantity * limit : notional;
  const Exact bound = dust::of_hold(market, limit, fill.quantity) + dust::of_fee(market, notional) +
                      dust::of_fee(market, whole);
  return Estimate{back, bound} - trade.fee.trader;
}

std::optional<Estimate> shortfall_of(const Trade& trade, const Market& market) {
  const Fill& fill = trade.fill;
  const bool exceeds_hold =
      trade.has_margin && fill.order &&
      (fill.price > fill.order->price || market.maker_rate > market.taker_rate ||
       (fill.type == ExecutionType::Market && fill.margin > fill.order->margin));
  if (market.kind == MarketKind::binary || fill.type == ExecutionType::OffsettingPosition ||
      (fill.payout.sign() >= 0 && !exceeds_hold)) {
    return {};
  }
  Estimate shortfall{-fill.payout};
  if (trade.has_margin) shortfall -= returned_hold(trade, market);
  return shortfall.high().sign() > 0 ? std::optional{shortfall} : std::nullopt;
}

template <class Kind>
bool targets(const Kind& message, const Match& match) {
  const auto is_target = [&](const Fill& fill) {
    return fill.is_liquidation && parse_hex32(message.subaccount_id) == fill.subaccount.bytes;
  };
  return market_named(message.market_id) == match.market->id &&
         std::ranges::any_of(match.fills, is_target);
}

bool is_offset(const Match& match) {
  return !match.fills.empty() && match.fills.front().type == ExecutionType::OffsettingPosition;
}

class TimelineWriter {
 public:
  explicit TimelineWriter(const Step& step)
      : step_{step}, params_{&row(step.before.params, Whole{})} {}

  Timeline write() && {
    const Activity& activity = step_.activity;
    if (!activity.matches.empty()) {
      for (const Deed& deed : activity.deeds) {
        std::visit(SubmissionReader{deed, timeline_.submissions}, deed.message.body);
      }
    }
    for (const Deed& deed : activity.deeds) {
      while (next() && transaction_of(*next()) < deed.transaction) add_match(nullptr);
      timeline_.moments.push_back({.deed = &deed, .params = params_});
      add_matches_of(deed);
      if (const auto* update = deed.as<MsgUpdateParams>()) params_ = &update->params;
      if (!params_->white_knight_liquidators.empty())
        white_knights_ = &params_->white_knight_liquidators;
    }
    while (next()) add_match(nullptr);
    return std::move(timeline_);
  }

 private:
  [[nodiscard]] const Match* next() const {
    return matches_ < step_.activity.matches.size() ? &step_.activity.matches[matches_] : nullptr;
  }

  [[nodiscard]] std::size_t transaction_of(const Match& match) const {
    return match.transaction.value_or(step_.block.txs.size());
  }

  void add_matches_of(const Deed& deed) {
    const auto is_at_hand = [&] { return next() && transaction_of(*next()) == deed.transaction; };
    if (const auto* liquidation = deed.as<MsgLiquidatePosition>()) {
      if (is_at_hand() && !is_offset(*next()) && targets(*liquidation, *next())) add_match(&deed);
    } else if (const auto* offset = deed.as<MsgOffsetPosition>()) {
      // The book goes first, if it can close anything.
      if (!step_.rules.offset_without_book && is_at_hand() && !is_offset(*next()) &&
          targets(*offset, *next())) {
        add_match(&deed);
      }
      if (is_at_hand() && is_offset(*next()) && targets(*offset, *next())) add_match(&deed);
    } else {
      while (is_at_hand() && !next()->fills.empty() &&
             row(timeline_.submissions, next()->fills.front().hash).deed == &deed) {
        add_match(&deed);
      }
    }
  }

  void add_match(const Deed* cause) {
    const Match& match = *next();
    ++matches_;
    Moment moment{cause, &match, params_, white_knights_};
    moment.trades.reserve(match.fills.size());
    for (const Fill& fill : match.fills) {
      moment.trades.push_back({fill, split_fee(step_, *params_, fill, match)});
      if (match.market->is_spot()) continue;
      Trade& trade = moment.trades.back();
      trade.has_margin = brings_margin(fill, *match.market);
      trade.shortfall = shortfall_of(trade, *match.market);
    }
    timeline_.moments.push_back(std::move(moment));
  }

  const Step& step_;
  const Params* params_;
  const std::vector<std::string>* white_knights_ = &params_->white_knight_liquidators;
  std::size_t matches_ = 0;  ///< How many have their place.
  Timeline timeline_;
};

}  // namespace

const Address& AddressBook::account(const std::string& text) {
  const auto [entry, is_new] = accounts_.try_emplace(text);
  if (is_new) entry->second = account_named(text);
  return entry->second;
}

SubaccountId AddressBook::subaccount(const std::string& sender, const std::string& text) {
  const auto [entry, is_new] = subaccounts_.try_emplace(sender + '/' + text);
  if (is_new) entry->second = subaccount_named(sender, text);
  return entry->second;
}

bool is_direct_offset(const Step& step, const Fill& fill) {
  return step.rules.offset_without_book && fill.type == ExecutionType::OffsettingPosition;
}

Timeline timeline_of(const Step& step) { return TimelineWriter{step}.write(); }

}  // namespace dexspec::invariants::flows
