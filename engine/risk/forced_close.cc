#include "engine/risk/forced_close.h"

#include "engine/accounts/funds.h"
#include "engine/book/book.h"
#include "engine/markets/markets.h"
#include "engine/neighbours/insurance.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/placement.h"

namespace dexspec::engine {

ForcedClose::ForcedClose(Chain& chain, const Party& sender, Trader& trader)
    : chain_{chain},
      sender_{sender},
      market_{*trader.market},
      trader_{trader},
      position_{*trader.position} {
  require(is_tradable_derivative(chain, market_), error::derivative_market_not_found);
  require(position_.is_open(), error::position_not_found);
  mark_ = *mark_price(chain, market_);
  position_.apply_funding(cumulative_funding(chain, market_));
  maintenance_ratio_ = Dec{derivative_record(chain, market_).maintenance_margin_ratio};
  require(position_.liquidable_at(mark_, maintenance_ratio_), error::position_is_healthy);
}

Wallet& ForcedClose::wallet() { return quote_wallet(chain_, trader_); }

Wallet& ForcedClose::liquidator_wallet() {
  return chain_.registry.wallet(chain_.registry.numbered_subaccount(sender_, 0),
                                *market_.terms.quote);
}

Order& ForcedClose::new_limit_order(Subaccount& subaccount, OrderType type, const Dec& price,
                                    const Dec& quantity) {
  Order& order = new_order(chain_, chain_.registry.trader(market_, subaccount), type);
  order.price = price;
  order.fillable = order.quantity = quantity;
  order.recipient = &sender_;
  order.recipient_digest = &sender_.text_digest;
  order.market_digest = &market_.text_digest;
  return order;
}

void ForcedClose::clear_orders() {
  const bool narrow = chain_.rules.narrow_liquidation_cancels;
  cancel_orders(chain_, trader_, Place::incoming, narrow);
  cancel_orders(chain_, trader_, Place::resting, narrow);
  write_position(chain_, trader_, position_);
  cancel_orders(chain_, trader_, Place::pending);
  if (!narrow) cancel_conditionals(chain_, trader_);
}

Order& ForcedClose::prepare(const Dec& worst_price) {
  clear_orders();
  Order& order =
      new_limit_order(*trader_.subaccount, position_.is_long ? OrderType::SELL : OrderType::BUY,
                      worst_price, position_.quantity);
  order.is_market = true;
  use_nonce(chain_, order);
  return order;
}

BookResult ForcedClose::match(Order& order) {
  BookResult result{.available_before = wallet().funds->available,
                    .spendable_before = spendable(chain_, wallet())};
  result.match = execute_derivative_order(chain_, order, Immediacy::liquidation);
  return result;
}

Dec ForcedClose::payout_of(const BookResult& result) {
  return spendable(chain_, wallet()) - result.spendable_before.positive_part();
}

bool ForcedClose::is_shortfall(const Dec& payout) {
  return payout.is_negative() && wallet().funds->available.is_negative();
}

void ForcedClose::announce_loss(const Dec& from_available, const Decimal& from_cancels) {
  chain_.emit(EventLostFundsFromLiquidation{market_.id, trader_.subaccount->id,
                                            from_available.decimal(), from_cancels});
  add_market_balance(chain_, market_, from_available + Dec{from_cancels.or_zero()});
}

Dec ForcedClose::insured_part(const Dec& surplus) const {
  const Params& params = chain_.params();
  const Dec share = chain_.rules.half_of_surplus ? Dec::fraction(5, 1)
                    : is_white_knight_ ? Dec{params.white_knight_liquidator_reward_share_rate}
                                       : Dec{params.liquidator_reward_share_rate};
  return (surplus * (1 - share)).trunc();
}

void ForcedClose::split_surplus(const Dec& surplus) {
  const Dec insured = insured_part(surplus);
  credit(chain_, liquidator_wallet(), surplus - insured);
  credit(chain_, wallet(), -surplus);
  if (insured.is_positive()) pay_into_fund(chain_, market_, insured);
}

bool ForcedClose::cover_shortfall(const Dec& available_before) {
  const Funds& funds = *wallet().funds;
  const Dec debt = -funds.available;
  if (funds.available < funds.total) {
    cancel_orders(chain_, trader_, Place::incoming);
    cancel_orders(chain_, trader_, Place::resting);
  }
  const Dec rest = (-funds.available).positive_part();
  announce_loss(available_before, (debt - rest).decimal());
  if (rest.is_zero()) return true;
  Funds& written = chain_.wallets.edit(wallet());  // Nothing is settled with the bank.
  written = {0, written.total + rest, true};
  return !draw_from_fund(chain_, market_, rest).is_positive();
}

bool ForcedClose::share_payout(const Dec& payout, const Dec& available_before) {
  if (is_shortfall(payout)) return cover_shortfall(available_before);
  if (payout.is_positive()) split_surplus(payout);
  announce_loss((-payout).positive_part(), 0);
  return true;
}

}  // namespace dexspec::engine
