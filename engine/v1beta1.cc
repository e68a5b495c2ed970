#include "engine/v1beta1.h"

#include "engine/accounts/funds.h"
#include "engine/orders/cancellation.h"
#include "engine/orders/checks.h"
#include "spec/v1beta1.h"

namespace dexspec::engine {
namespace {

struct Scale {
  std::uint32_t base = 0;
  std::uint32_t quote = 0;

  /// The places by which an amount in human units is shifted up, and then down.
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> places(Measure measure) const {
    return {measure == Measure::quantity ? base : quote, measure == Measure::price ? base : 0};
  }
};

Decimal shifted(const Decimal& amount, std::uint32_t up, std::uint32_t down) {
  return (Dec{amount}.shifted(up) / Dec{1}.shifted(down)).decimal();
}

Scale scale_of(const Market& market) {
  return {market.is_spot() ? market.terms.base_decimals : 0, market.terms.quote_decimals};
}

Market& market_named(Chain& chain, const std::string& text) {
  Market* const market = chain.registry.market_name(text).market;
  return market != nullptr ? *market : chain.registry.market({lenient_hex(text)});
}

template <class Kind>
constexpr Venue venue_named_in() {
  if (Kind::type.find("BinaryOptions") != std::string_view::npos) return Venue::binary;
  return Kind::type.find("Spot") != std::string_view::npos ? Venue::spot : Venue::derivative;
}

class Scaler {
 public:
  explicit Scaler(Chain& chain) : chain_{chain} {}

  template <class Kind>
  void scale(Kind& kind) {
    if constexpr (requires { kind.base_denom; }) {
      by(kind, {kind.base_decimals, kind.quote_decimals});
    } else if constexpr (requires { kind.order.market_id; }) {
      by_market(kind.order, venue_named_in<Kind>());
    } else if constexpr (requires { kind.orders; }) {
      for (auto& order : kind.orders) by_market(order, venue_named_in<Kind>());
    } else if constexpr (requires { kind.data.front().order_mask; }) {
      unmask(kind.data);
    } else if constexpr (
        requires { kind.new_ticker; } || requires { kind.amount.is_set(); } ||
        requires { kind.relayer_fee_share_rate; }) {
      by_market(kind, venue_named_in<Kind>());
    }
  }

  void scale(MsgBatchUpdateOrders& batch) {
    for (auto& order : batch.spot_orders_to_create) by_market(order, Venue::spot);
    for (auto& order : batch.derivative_orders_to_create) by_market(order, Venue::derivative);
    for (auto& order : batch.binary_options_orders_to_create) by_market(order, Venue::binary);
    unmask(batch.spot_orders_to_cancel);
    unmask(batch.derivative_orders_to_cancel);
    unmask(batch.binary_options_orders_to_cancel);
  }

  void scale(MsgLiquidatePosition& message) {
    if (message.order) by_market(*message.order, Venue::derivative);
  }

  void scale(MsgInstantBinaryOptionsMarketLaunch& launch) {
    require(has_supply(chain_, launch.quote_denom), error::bad_quote_denom);
    launch.oracle_scale_factor -= by_denom(launch, launch.quote_denom);
  }

  void scale(BinaryOptionsMarketLaunchProposal& launch) { by_denom(launch, launch.quote_denom); }
  static void scale(PerpetualMarketLaunchProposal&) { refuse(error::no_v1beta1_launch); }
  static void scale(ExpiryFuturesMarketLaunchProposal&) { refuse(error::no_v1beta1_launch); }

  void scale(MarketForcedSettlementProposal& proposal) {
    if (!proposal.settlement_price) return;
    const Market& market = market_named(chain_, proposal.market_id);
    require(market.terms.kind != MarketKind::none, error::unregistered);
    by(proposal, scale_of(market));
  }

  static void scale(TradingRewardCampaignLaunchProposal& proposal) {
    if (!proposal.campaign_info) panic("the proposal has no campaign");
  }

  static void scale(TradingRewardCampaignUpdateProposal& proposal) {
    const auto& info = proposal.campaign_info;
    if (!info || !info->trading_reward_boost_info) panic("the proposal has no boosts");
  }

  /// Only a batch may hold it.
  static void scale(DenomMinNotionalProposal&) { refuse(error::gov::bad_content); }

  void scale(AuthorityMessage<BatchExchangeModificationProposal>& message) {
    scale(*message.proposal);
  }

  void scale(BatchExchangeModificationProposal& batch) {
    scale_each(
        batch.spot_market_param_update_proposals, batch.derivative_market_param_update_proposals,
        batch.spot_market_launch_proposals, batch.perpetual_market_launch_proposals,
        batch.expiry_futures_market_launch_proposals, batch.binary_options_market_launch_proposals,
        batch.binary_options_param_update_proposals, batch.market_forced_settlement_proposals);
    if (auto& update = batch.trading_reward_campaign_update_proposal) scale(*update);
    if (auto& minimums = batch.denom_min_notional_proposal) {
      for (DenomMinNotional& entry : minimums->denom_min_notionals) by_denom(entry, entry.denom);
    }
  }

 private:
  template <class... Lists>
  void scale_each(Lists&... lists) {
    (std::ranges::for_each(lists, [this](auto& part) { this->scale(part); }), ...);
  }

  static void unmask(std::vector<OrderData>& cancels) {
    for (OrderData& cancel : cancels) cancel.order_mask = 0;
  }

  template <class Record>
  static void by(Record& record, const Scale& scale) {
    for_each_amount(record, [&](Decimal& amount, Measure measure) {
      const auto [down, up] = scale.places(measure);
      amount = shifted(amount, up, down);
    });
  }

  template <class Record>
  void by_market(Record& record, Venue venue) {
    const Market& market = market_named(chain_, record.market_id);
    require(belongs_to(market, venue), venue == Venue::spot ? error::spot_market_not_found
                                       : venue == Venue::binary
                                           ? error::binary_options_market_not_found
                                           : error::derivative_market_not_found);
    by(record, scale_of(market));
  }

  /// Returns the denom's decimals.
  template <class Record>
  std::uint32_t by_denom(Record& record, const Denom& denom) {
    const std::uint32_t decimals = chain_.registry.token(denom).decimals;
    require(decimals != 0, error::bad_quote_denom);
    by(record, {0, decimals});
    return decimals;
  }

  Chain& chain_;
};

template <class Result, class Older>
Result scaled(Chain& chain, const Older& older) {
  const auto convert = [&](const auto& given) -> Result {
    auto twin = completed(given);
    Scaler{chain}.scale(twin);
    return twin;
  };
  return std::visit(convert, older.twin);
}

template <class Kind, class Answer>
void scale_results(Chain& chain, const Message& twin, Response& response) {
  const auto* const message = std::get_if<Kind>(&twin.body);
  auto* const answer = std::get_if<Answer>(&response);
  if (message == nullptr || answer == nullptr || !answer->results) return;
  const Scale scale = scale_of(market_named(chain, message->order.market_id));
  for_each_amount(*answer->results, [&](Decimal& amount, Measure measure) {
    const auto [up, down] = scale.places(measure);
    amount = shifted(amount, up, down);
  });
}

}  // namespace

Message unscaled_twin(const V1Message& message) {
  return std::visit([](const auto& twin) { return Message{completed(twin)}; }, message.twin);
}

Message scaled_twin(Chain& chain, const V1Message& message) {
  return scaled<Message>(chain, message);
}

LegacyContent scaled_twin(Chain& chain, const V1Proposal& proposal) {
  return scaled<LegacyContent>(chain, proposal);
}

void scale_response(Chain& chain, const Message& twin, Response& response) {
  scale_results<MsgCreateSpotMarketOrder, SpotMarketOrderResponse>(chain, twin, response);
  using Answer = DerivativeMarketOrderResponse;
  scale_results<MsgCreateDerivativeMarketOrder, Answer>(chain, twin, response);
  scale_results<MsgCreateBinaryOptionsMarketOrder, Answer>(chain, twin, response);
}

}  // namespace dexspec::engine
