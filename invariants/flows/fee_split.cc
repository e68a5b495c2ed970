#include "invariants/flows/fee_split.h"

#include <algorithm>

#include "invariants/dust.h"

namespace dexspec::invariants::flows {
namespace {

/// A trader who is its own relayer is shown only the auction's part of the fee.
Estimate share_left_out(const Step& step, const Fill& fill, const Market& market,
                        const Exact& rate) {
  const Exact share = market.relayer_share;
  if (share != 1) {
    return (Estimate{fill.fee * share, dust::last_places(1)}).over(1 - share);
  }
  // That part is 0, so nothing tells the discount.
  const Estimate full = product(fill.quantity, fill.price).times(rate);
  const Exact slack = dust::of_fee(market, fill.quantity * fill.price);
  const bool has_discounts =
      !step.before.fee_discount_schedule.empty() || !step.after.fee_discount_schedule.empty();
  return Estimate::between(has_discounts ? 0 : full.value - slack, full.value + slack);
}

}  // namespace

bool is_own_relayer(const Fill& fill) {
  return std::equal(fill.fee_recipient.begin(), fill.fee_recipient.end(),
                    fill.subaccount.bytes.begin());
}

Exact base_rate(const Fill& fill, const Match& match) {
  if (fill.is_liquidation || fill.type == ExecutionType::OffsettingPosition) return 0;
  if (!fill.is_maker()) return match.market->taker_rate;
  // A liquidation pays no fee from which a rebate could come.
  return match.is_liquidation ? max(match.market->maker_rate, 0) : match.market->maker_rate;
}

Exact atomic_multiplier(const Step& step, const Params& params, const Market& market) {
  for (const auto& entry : row(step.before.market_fee_multipliers, Whole{})) {
    if (parse_hex32(entry.market_id) == market.id.bytes) return entry.fee_multiplier;
  }
  if (market.is_spot()) return params.spot_atomic_market_order_fee_multiplier;
  return market.kind == MarketKind::binary
             ? params.binary_options_atomic_market_order_fee_multiplier
             : params.derivative_atomic_market_order_fee_multiplier;
}

std::vector<Exact> atomic_multipliers(const Step& step, const Market& market) {
  std::vector<Exact> all{atomic_multiplier(step, row(step.before.params, Whole{}), market)};
  for (const Params* params : step.activity.new_params) {
    all.push_back(atomic_multiplier(step, *params, market));
  }
  return all;
}

Estimate share_of_shown_fee(const Fill& fill, const Match& match) {
  const Exact rate = base_rate(fill, match);
  const Estimate fee =
      rate.sign() < 0 ? product(fill.quantity, fill.price).times(rate) : Estimate{fill.fee};
  const Estimate share = fee.times(match.market->relayer_share);
  return {abs(share.value), share.dust};
}

FeeSplit split_fee(const Step& step, const Params& params, const Fill& fill, const Match& match) {
  FeeSplit split{.rate = base_rate(fill, match), .trader = {fill.fee}};
  if (split.rate.sign() == 0) return split;
  if (match.transaction && fill.type == ExecutionType::Market) {
    split.rate = split.rate * atomic_multiplier(step, params, *match.market);
  }
  const bool is_own = is_own_relayer(fill);
  split.relayer = is_own && split.rate.sign() > 0
                      ? share_left_out(step, fill, *match.market, split.rate)
                      : share_of_shown_fee(fill, match);
  if (is_own) split.trader += split.relayer;
  return split;
}

}  // namespace dexspec::invariants::flows
