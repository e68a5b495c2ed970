#include "invariants/refusals/moment.h"

#include <utility>

#include "invariants/oracle.h"
#include "invariants/stoppages.h"

namespace dexspec::invariants::refusals {
namespace {

constexpr std::string_view any_dollar_price = "USD/";

std::optional<Terms> recorded_terms(const Snapshot& state, const MarketId& id) {
  if (const auto* record = find(state.spot_markets, id)) return terms_of(id, *record);
  if (const auto* record = find(state.derivative_markets, id)) return terms_of(id, *record);
  if (const auto* record = find(state.binary_options_markets, id)) return terms_of(id, *record);
  return std::nullopt;
}

bool has_on_schedule(const Snapshot& state, const MarketId& market) {
  return std::ranges::count(row(state.derivative_market_settlement_scheduled, Whole{}), market,
                            &DerivativeMarketSettlementInfo::market_id) > 0;
}

}  // namespace

Moment::Moment(const Step& step, Book& book, bool is_post_only_mode)
    : step{step},
      book{book},
      purses{step, journal},
      params_{&row(step.before.params, Whole{})},
      is_post_only_mode_{is_post_only_mode} {
  read(step.result.begin_events);
  note_double_cancellations();
  for (const auto& [id, settlement] : step.activity.settlements) note_settlement(id, settlement);
  for (const MarketId& id : step.activity.closed_early) {
    if (market(id)) markets_[id]->is_active = Truth::no;
  }
}

const Terms* Moment::market(const MarketId& id) {
  const auto [entry, is_new] = markets_.try_emplace(id);
  std::optional<Terms>& terms = entry->second;
  if (is_new) terms = recorded_terms(step.before, id);
  if (is_new && terms) {
    // A future without prices to average is paused at the start of a block.
    const auto* future = find(step.before.expiry_futures_market_info_state, id);
    if (future && future->twap_start_timestamp <= step.now && may_have_closed(id)) {
      terms->is_active = both(terms->is_active, Truth::maybe);
    }
  }
  return terms ? &*terms : nullptr;
}

const Terms* Moment::market(const MarketId& id, Product product) {
  const Terms* terms = market(id);
  return terms && terms->product == product ? terms : nullptr;
}

bool Moment::may_have_closed(const MarketId& market) const {
  return row(step.after.markets, market).status != MarketStatus::Active ||
         has_on_schedule(step.after, market);
}

const std::optional<Exact>& Moment::mark(const Terms& terms) {
  const auto [entry, is_new] = marks_.try_emplace(terms.id);
  if (is_new) entry->second = step.oracle.mark(terms, deeds_);
  return entry->second;
}

bool Moment::is_repriced(const Terms& terms) const {
  const bool is_in_dollars =
      terms.oracle_type != OracleType::PriceFeed && terms.oracle_type != OracleType::Provider;
  return !repriced_.empty() &&
         repriced_.contains(is_in_dollars ? std::string{any_dollar_price} : terms.oracle_base);
}

Holding& Moment::holding(const PositionKey& key) {
  const auto [entry, is_new] = holdings_.try_emplace(key);
  const Position* position = is_new ? find(step.before.positions, key) : nullptr;
  if (position && !step.activity.settlements.contains(key.market)) {
    const Exact size = directed(position->isLong, position->quantity);
    Exact margin = position->margin;
    // Funding is paid at the start of a block only.
    if (const auto* funding = find(step.after.perpetual_market_funding_state, key.market)) {
      const Exact due = Exact{funding->cumulative_funding} - position->cumulative_funding_entry;
      if (due.sign() != 0) margin -= as_decimal(size * due);
    }
    entry->second = {size, position->entry_price, margin};
  }
  return entry->second;
}

Truth Moment::is_scheduled(const MarketId& id) {
  const bool waits = has_on_schedule(step.before, id) && !step.activity.settlements.contains(id);
  const Terms* terms = market(id, Product::derivative);
  if (terms && (waits || row(forced_, id))) return Truth::yes;
  return suspected(is_blind() ||
                   (terms && terms->is_active != Truth::yes && has_on_schedule(step.after, id)));
}

Exact& Moment::voucher(const BankKey& key) {
  return vouchers_.try_emplace(key, row(step.before.insurance_vouchers, key)).first->second;
}

void Moment::claim(const BankKey& key) {
  const Exact owed = std::exchange(journal.edit(voucher(key)), 0);
  purses.add(BankKey{modules().insurance, key.denom}, -owed);
  purses.add(key, owed);
  if (is_blind()) purses.may_gain(key);
}

Exact Moment::atomic_rate(const Terms& terms) const {
  Decimal multiplier = params().derivative_atomic_market_order_fee_multiplier;
  if (terms.product == Product::spot) multiplier = params().spot_atomic_market_order_fee_multiplier;
  if (terms.product == Product::binary) {
    multiplier = params().binary_options_atomic_market_order_fee_multiplier;
  }
  for (const auto& own : row(step.before.market_fee_multipliers, Whole{})) {
    if (market_named(own.market_id) == terms.id) multiplier = own.fee_multiplier;
  }
  return as_decimal(Exact{terms.taker_rate} * multiplier);
}

bool Moment::is_in_doubt(const OrderId& id) const {
  return in_doubt_.contains(id) || book.is_lost(id);
}

bool Moment::has_sent_market_order(const PositionKey& trader) const {
  return row(market_order_senders_, trader);
}

void Moment::begin_transaction(bool succeeds) {
  succeeds_ = succeeds;
  if (!succeeds) journal.begin();
}

void Moment::end_transaction(const TransactionResult& result) {
  journal.roll_back();
  if (succeeds_) {
    read_fills(result.events);
    read(result.events);
    for (const MarketId& id : may_pause_) {
      if (!market(id) || !may_have_closed(id) || rules_out_pause(step, id)) continue;
      markets_[id]->is_active = both(markets_[id]->is_active, Truth::maybe);
    }
  }
  ++transaction_;
  is_blind_ = false;
  in_doubt_.clear();
  may_pause_.clear();
  repriced_.clear();
  unnamed_orders_ = 0;
}

void Moment::pass(const Message& message) {
  if (succeeds_) ++deeds_;
  const auto reprice = [&](const std::vector<std::string>& symbols) {
    marks_.clear();
    if (!succeeds_) repriced_.insert(symbols.begin(), symbols.end());
  };
  std::visit(
      [&]<class Kind>(const Kind& body) {
        if constexpr (std::is_same_v<Kind, MsgUpdateParams>) {
          journal.edit(params_) = &body.params;
          journal.edit(is_post_only_mode_) =
              body.params.post_only_mode_height_threshold > step.block.height;
        } else if constexpr (std::is_same_v<Kind, MsgActivatePostOnlyMode>) {
          journal.edit(is_post_only_mode_) = true;
        } else if constexpr (std::is_same_v<Kind, MsgClaimVoucher>) {
          claim({account_named(body.sender), body.denom});
        } else if constexpr (std::is_same_v<Kind, ForcedSettlement>) {
          if (body.proposal) journal.edit(forced_[market_named(body.proposal->market_id)]) = true;
        } else if constexpr (std::is_same_v<Kind, MsgRelayPriceFeedPrice>) {
          reprice(body.base);
        } else if constexpr (std::is_same_v<Kind, MsgRelayProviderPrices>) {
          reprice(body.symbols);
        } else if constexpr (is_one_of<Kind, MsgRelayPythPrices, MsgRelayBandRates,
                                       MsgRelayStorkPrices>) {
          reprice({std::string{any_dollar_price}});
        } else if constexpr (carries_proposal<Kind>) {
          // No key signs for the governance account, so a real chain never comes here.
          journal.edit(is_blind_for_good_) = true;
        } else if constexpr (is_instant_launch<Kind> ||
                             is_one_of<Kind, MsgUpdateSpotMarket, MsgUpdateDerivativeMarket,
                                       MsgAdminUpdateBinaryOptionsMarket, MsgRequestRedemption>) {
          go_blind();
        }
      },
      message.body);
}

}  // namespace dexspec::invariants::refusals
