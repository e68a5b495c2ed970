// The codes that a message can earn by its form. They explain a refusal, and are not held against a
// success.
#include <cctype>

#include "invariants/dust.h"
#include "invariants/refusals/causes.h"
#include "spec/chain.h"

namespace dexspec::invariants::refusals {
namespace {

constexpr std::size_t longest_cid = 36;

/// Every code of these kinds is known here.
template <class Kind>
constexpr bool is_trading =
    requires(Kind message) { message.subaccount_id; } ||
    requires(Kind message) { message.source_subaccount_id; } ||
    requires(Kind message) { message.order; } || requires(Kind message) { message.orders; } ||
    requires(Kind message) { message.data.front().market_id; } ||
    std::is_same_v<Kind, MsgBatchLiquidatePositions>;

/// So is every code of these.
template <class Kind>
constexpr bool is_simple =
    is_one_of<Kind, MsgActivatePostOnlyMode, MsgClaimVoucher, MsgSetDelegationTransferReceivers,
              MsgUpdateSubaccountRiskProfile, MsgLiquidateCrossMarginPool>;

/// No other kind gives these.
constexpr std::array trading_codes{error::insufficient_deposit,
                                   error::position_too_small,
                                   error::order_not_found,
                                   error::no_liquidity,
                                   error::worst_price_not_reached,
                                   error::insufficient_margin,
                                   error::position_not_found,
                                   error::reduce_only_on_wrong_side,
                                   error::beyond_bankruptcy_price,
                                   error::position_is_healthy,
                                   error::bad_trigger_price,
                                   error::too_many_orders,
                                   error::market_order_already_placed,
                                   error::conditional_market_order_exists,
                                   error::post_only_order_crosses,
                                   error::no_margin_locked,
                                   error::insufficient_bank_funds,
                                   error::post_only_mode,
                                   error::cid_in_use,
                                   error::bad_expiration_block};

/// Of these kinds, the next codes are known too.
template <class Kind>
constexpr bool is_administrative =
    is_instant_launch<Kind> || is_one_of<Kind, MsgUpdateSpotMarket, MsgUpdateDerivativeMarket,
                                         MsgAdminUpdateBinaryOptionsMarket, MsgUpdateParams,
                                         MsgCancelPostOnlyMode, MsgSend, MsgFundCommunityPool>;

constexpr std::array administrative_codes{error::sdk::unauthorized, error::sdk::insufficient_funds,
                                          error::gov::wrong_signer, error::access_denied,
                                          error::not_the_admin,     error::inconsistent_fee_rates};

constexpr std::array settlement_codes{error::sdk::unauthorized, error::bad_settlement,
                                      error::settlement_already_scheduled};

bool is_amount(const Decimal& amount) {
  return amount.is_set() && amount >= 0 && amount <= largest_amount();
}
bool is_positive_amount(const Decimal& amount) { return is_amount(amount) && !amount.is_zero(); }

bool is_subaccount(std::string_view text) {
  const auto is_digit = [](unsigned char letter) { return std::isdigit(letter) != 0; };
  return (text.size() <= 3 && std::ranges::all_of(text, is_digit)) || parse_hex32(text);
}

class FormReader {
 public:
  FormReader(const Reading& reading, const Moment& moment) : reading_{reading}, moment_{moment} {}

  template <class Kind>
  Grounds read(const Kind& message) {
    grounds_.allow(reading_.sender.bytes.empty(), error::sdk::bad_address);
    for (const std::string_view text : reading_.own_subaccounts) {
      grounds_.allow(!is_subaccount(text), error::bad_subaccount_id);
    }
    for (const Request& request : reading_.requests) {
      std::visit([this](const auto& wanted) { this->note(wanted); }, request.what);
    }
    if constexpr (is_trading<Kind> && !is_simple<Kind>) note_trading(message);
    if constexpr (is_instant_launch<Kind>) note_rates(message);
    if constexpr (std::is_same_v<Kind, MsgSend>) {
      grounds_.allow(is_blocked(moment_.step.rules, account_named(message.to_address)),
                     error::sdk::unauthorized);
    }
    return std::move(grounds_);
  }

 private:
  void note_market(const MarketId& id) { grounds_.allow(id == MarketId{}, error::bad_market_id); }
  void note_full_id(std::string_view text) {
    grounds_.allow(!parse_hex32(text), error::bad_subaccount_id);
  }

  void note(const Payment& payment) {
    grounds_.allow(payment.amount.sign() <= 0, error::sdk::bad_coins);
  }
  void note(const CancellationOfAll& wanted) { note_market(wanted.trader.market); }

  void note(const Cancellation& wanted) {
    note_market(wanted.market);
    grounds_.allow(wanted.hash.empty() ? wanted.cid.empty() : !parse_hex32(wanted.hash),
                   error::bad_order_hash);
    grounds_.allow(wanted.cid.size() > longest_cid, error::cid_too_long);
  }

  void note(const Placement& order) {
    const SubmittedOrderInfo& info = *order.info;
    const OrderType type = order.type;
    note_market(order.market);
    grounds_.allow(type < OrderType::BUY || type > OrderType::SELL_ATOMIC ||
                       (is_conditional(type) && order.product != Product::derivative),
                   error::unknown_order_type);
    const bool is_plain = type == OrderType::BUY || type == OrderType::SELL;
    grounds_.allow(order.is_liquidators    ? !is_plain
                   : order.is_market_order ? is_post_only(type)
                                           : is_atomic(type),
                   error::wrong_order_type);
    if (!is_amount(order.margin)) {
      grounds_.allow(true, order.margin.sign == Sign::plus ? error::margin_too_large
                                                           : error::insufficient_margin);
    }
    const Decimal trigger = order.trigger.value_or(Decimal{});
    grounds_.allow(!is_amount(trigger) || (is_conditional(type) && trigger.is_zero()),
                   error::bad_trigger_price);
    grounds_.allow(!info.fee_recipient.empty() && !parse_address(info.fee_recipient),
                   error::sdk::bad_address);
    grounds_.allow(info.cid.size() > longest_cid, error::cid_too_long);
    grounds_.allow(!is_positive_amount(info.quantity), error::bad_quantity);
    grounds_.allow(!is_positive_amount(info.price), error::bad_price);
  }

  void note(const MarginChange& change) {
    note_market(change.position.market);
    grounds_.allow(change.amount.or_zero() <= 0, error::sdk::bad_coins);
    grounds_.allow(change.amount.or_zero() > largest_amount(), error::margin_too_large);
  }

  void note(const Closure& closure) {
    note_market(closure.position.market);
    if (!closure.order) return;
    note(*closure.order);
    grounds_.allow(closure.order->subaccount == closure.position.subaccount,
                   error::bad_liquidator_order);
    for (const Error& code : {error::unregistered, error::bad_subaccount_nonce}) {
      grounds_.allow(!is_subaccount(closure.order->info->subaccount_id), code);
    }
  }

  template <class Kind>
  void note_trading(const Kind& message) {
    if constexpr (requires { message.amount.denom; }) note_transfer(message);
    if constexpr (is_one_of<Kind, MsgExternalTransfer, MsgIncreasePositionMargin>) {
      const bool is_own = std::is_same_v<Kind, MsgIncreasePositionMargin> &&
                          moment_.step.rules.margin_to_own_position;
      if (!is_own) note_full_id(message.destination_subaccount_id);
    }
    if constexpr (std::is_same_v<Kind, MsgBatchLiquidatePositions>) return note_entries(message);
    if constexpr (is_one_of<Kind, MsgLiquidatePosition, MsgEmergencySettleMarket,
                            MsgOffsetPosition>) {
      note_full_id(message.subaccount_id);
    }
    if constexpr (std::is_same_v<Kind, MsgOffsetPosition>) {
      const std::vector<std::string>& others = message.offsetting_subaccount_ids;
      std::set<std::string_view> seen{message.subaccount_id};
      for (const std::string& other : others) {
        note_full_id(other);
        grounds_.allow(!seen.insert(other).second, error::bad_subaccount_id);
      }
      grounds_.allow(others.empty(), error::no_offsetting_subaccounts);
    }
    grounds_.allow(reading_.requests.empty(), error::order_not_found);
    grounds_.allow(std::is_same_v<Kind, MsgBatchUpdateOrders>, error::bad_batch_update);
    if (!moment_.step.rules.enabled_flags_gate) return;
    const Snapshot& before = moment_.step.before;
    grounds_.allow(!row(before.is_spot_exchange_enabled, Whole{}), error::spot_exchange_disabled);
    grounds_.allow(!row(before.is_derivatives_exchange_enabled, Whole{}),
                   error::derivatives_exchange_disabled);
  }

  void note_entries(const MsgBatchLiquidatePositions& batch) {
    std::set<PositionKey> targets;
    for (const LiquidatePositionData& entry : batch.liquidations) {
      note_full_id(entry.subaccount_id);
      targets.insert({market_named(entry.market_id), reading_.subaccount(entry.subaccount_id)});
    }
    grounds_.allow(targets.empty() || targets.size() < batch.liquidations.size(),
                   error::bad_batch_update);
  }

  /// A default subaccount keeps no funds, so only an external transfer may name one, as its goal.
  template <class Kind>
  void note_transfer(const Kind& message) {
    const auto note_keeper = [&](std::string_view text) {
      grounds_.allow(
          !is_subaccount(text) || moment_.purses.is_bank_backed(reading_.subaccount(text)),
          error::bad_subaccount_id);
    };
    for (const std::string_view text : reading_.own_subaccounts) note_keeper(text);
    if constexpr (std::is_same_v<Kind, MsgDeposit>) note_keeper(message.subaccount_id);
    if constexpr (std::is_same_v<Kind, MsgWithdraw>) {
      grounds_.allow(is_blocked(moment_.step.rules, reading_.sender), error::sdk::unauthorized);
    }
  }

  template <class Launch>
  void note_rates(const Launch& launch) {
    const Params& params = moment_.params();
    Exact maker = params.default_spot_maker_fee_rate;
    Exact taker = params.default_spot_taker_fee_rate;
    if constexpr (requires { launch.maker_fee_rate; }) {
      maker = launch.maker_fee_rate;
      taker = launch.taker_fee_rate;
    }
    const auto& tiers = row(moment_.step.before.fee_discount_schedule, Whole{}).tier_infos;
    if (maker.sign() < 0 && !tiers.empty()) {
      taker = taker * (Exact{1} - tiers.back().taker_discount_rate);
    }
    const Exact kept = Exact{1} - params.relayer_fee_share_rate;
    const Exact income = maker.sign() < 0 ? taker * kept + maker : (taker + maker) * kept;
    grounds_.allow(
        maker > taker || income - dust::last_places(1) < params.minimal_protocol_fee_rate,
        error::inconsistent_fee_rates);
  }

  const Reading& reading_;
  const Moment& moment_;
  Grounds grounds_;
};

}  // namespace

Grounds faults_of_form(const Message& message, const Reading& reading, const Moment& moment) {
  return std::visit(
      [&](const auto& body) {
        return FormReader{reading, moment}.read(body);
      },
      message.body);
}

bool is_decided(const Message& message, const Error& error) {
  // An overflow is a panic, and can come from any product. A missing handler is not followed.
  if (error == error::panic || error == error::sdk::unknown_request) return false;
  return std::ranges::count(trading_codes, error) > 0 ||
         std::visit(
             [&]<class Kind>(const Kind& /*body*/) {
               if (std::is_same_v<Kind, ForcedSettlement>) {
                 return std::ranges::count(settlement_codes, error) > 0;
               }
               return is_trading<Kind> || is_simple<Kind> ||
                      (is_administrative<Kind> &&
                       std::ranges::count(administrative_codes, error) > 0);
             },
             message.body);
}

}  // namespace dexspec::invariants::refusals
