#include "invariants/v1beta1.h"

#include "invariants/names.h"
#include "invariants/oracle.h"
#include "spec/v1beta1.h"

namespace dexspec::invariants {
namespace {

struct Decimals {
  int base = 0;
  int quote = 0;

  /// Of the power of ten that turns human units into chain units.
  [[nodiscard]] int exponent(Measure measure) const {
    return measure == Measure::price ? quote - base : measure == Measure::quantity ? base : quote;
  }
};

Decimal times_ten_to(const Decimal& amount, int exponent) {
  return parse_decimal(as_decimal(Exact{amount}.shifted(exponent)).text()).value_or(amount);
}

template <class Rows>
std::optional<Market> launched(const Rows& rows, const MarketId& id) {
  for (const auto& [key, record] : rows) {
    if (key == id && record) return summarize(id, *record);
  }
  return std::nullopt;
}

class TwinReader {
 public:
  explicit TwinReader(Converter& converter) : converter_{converter} {}

  template <class Part>
  void convert(Part& part) {
    if constexpr (requires { part.has_value(); }) {
      if (part) convert(*part);
    } else if constexpr (requires { part.begin(); }) {
      for (auto& item : part) convert(item);
    } else if constexpr (requires { part.order; }) {
      convert(part.order);
    } else if constexpr (requires { part.orders; }) {
      convert(part.orders);
    } else if constexpr (requires { part.data.front().market_id; }) {
      convert(part.data);
    } else if constexpr (requires { part.proposal; }) {
      convert(part.proposal);
    } else if constexpr (requires { part.market_id; }) {
      scale(part, decimals_of(part.market_id));
    } else if constexpr (requires { part.base_denom; }) {
      scale(part, {capped(part.base_decimals), capped(part.quote_decimals)});
    } else if constexpr (requires { part.oracle_provider; }) {
      const std::uint32_t quote = row(converter_.denom_decimals, part.quote_denom);
      scale(part, {0, capped(quote)});
      if constexpr (requires { part.sender; }) part.oracle_scale_factor -= quote;
    }
  }

  static void convert(OrderData& cancellation) { cancellation.order_mask = 0; }

  void convert(SpotOrder& order) {
    allow(order.trigger_price && !order.trigger_price->is_zero(), error::bad_trigger_price);
    allow(!converter_.before.spot_markets.contains(market_named(order.market_id)),
          error::spot_market_not_found);
    scale(order, decimals_of(order.market_id));
  }

  /// An unknown market fails a whole batch, and not just its order.
  void convert(DerivativeOrder& order) {
    const MarketId id = market_named(order.market_id);
    allow(!converter_.before.derivative_markets.contains(id), error::derivative_market_not_found);
    allow(!converter_.before.binary_options_markets.contains(id),
          error::binary_options_market_not_found);
    scale(order, decimals_of(order.market_id));
  }

  void convert(MsgBatchUpdateOrders& batch) {
    convert_each(batch.spot_orders_to_create, batch.derivative_orders_to_create,
                 batch.binary_options_orders_to_create, batch.spot_orders_to_cancel,
                 batch.derivative_orders_to_cancel, batch.binary_options_orders_to_cancel);
  }

  void convert(BatchExchangeModificationProposal& batch) {
    convert_each(
        batch.spot_market_param_update_proposals, batch.derivative_market_param_update_proposals,
        batch.spot_market_launch_proposals, batch.binary_options_market_launch_proposals,
        batch.binary_options_param_update_proposals, batch.market_forced_settlement_proposals);
    if (!batch.denom_min_notional_proposal) return;
    for (DenomMinNotional& entry : batch.denom_min_notional_proposal->denom_min_notionals) {
      scale(entry, {0, capped(row(converter_.denom_decimals, entry.denom))});
    }
  }

  [[nodiscard]] Decimals decimals_of(std::string_view market_id) const {
    const MarketId id = market_named(market_id);
    std::optional<Market> market;
    if (const Market* known = find(converter_.before.markets, id)) market = *known;
    if (!market) market = launched(converter_.changes.spot_markets, id);
    if (!market) market = launched(converter_.changes.derivative_markets, id);
    if (!market) market = launched(converter_.changes.binary_options_markets, id);
    return market ? Decimals{market->base_decimals, market->quote_decimals} : Decimals{};
  }

  template <class Record>
  void scale(Record& record, const Decimals& decimals) {
    for_each_amount(record, [&](Decimal& amount, Measure measure) {
      if (amount < 0 || Exact{amount} > Exact{1}.shifted(32)) note_out_of_range();
      amount = times_ten_to(amount, -decimals.exponent(measure));
    });
  }

 private:
  static int capped(std::uint32_t decimals) { return static_cast<int>(std::min(decimals, 77U)); }

  template <class... Lists>
  void convert_each(Lists&... lists) {
    (convert(lists), ...);
  }

  void allow(bool is_possible, const Error& code) {
    if (is_possible) converter_.other_codes.push_back(code);
  }

  void note_out_of_range() {
    for (const Error& code :
         {error::bad_price, error::bad_quantity, error::bad_trigger_price,
          error::insufficient_margin, error::margin_too_large, error::sdk::bad_coins}) {
      converter_.other_codes.push_back(code);
    }
  }

  Converter& converter_;
};

template <class Result, class Older>
Result converted(Converter& converter, const Older& older) {
  const auto convert = [&](const auto& given) -> Result {
    auto twin = completed(given);
    TwinReader{converter}.convert(twin);
    return twin;
  };
  return std::visit(convert, older.twin);
}

/// A spot price can lose digits on its way out. Those of the order's trade stand in if they agree.
Decimal traded_price(const std::vector<Event>& events, const SpotMarketOrderResponse& answer,
                     int exponent) {
  const Decimal& given = answer.results->price;
  for (const Event& event : events) {
    const auto* execution = std::get_if<EventBatchSpotExecution>(&event.body);
    if (!execution) continue;
    for (const TradeLog& trade : execution->trades) {
      if (trade.order_hash.bytes == parse_hex32(answer.order_hash) &&
          times_ten_to(trade.price, exponent) == given) {
        return trade.price;
      }
    }
  }
  return times_ten_to(given, -exponent);
}

}  // namespace

Message Converter::in_v2(const Message& message) {
  if (const auto* older = std::get_if<V1Message>(&message.body)) {
    return converted<Message>(*this, *older);
  }
  const auto* carrier = std::get_if<MsgExecLegacyContent>(&message.body);
  const auto* older =
      carrier && carrier->content ? std::get_if<V1Proposal>(&*carrier->content) : nullptr;
  if (!older) return message;
  return MsgExecLegacyContent{converted<LegacyContent>(*this, *older), carrier->authority};
}

Response Converter::in_v2(Response response, const Message& twin) {
  TwinReader reader{*this};
  auto* spot = std::get_if<SpotMarketOrderResponse>(&response);
  auto* derivative = std::get_if<DerivativeMarketOrderResponse>(&response);
  const auto scale_results = [&](const auto& message) {
    if constexpr (requires { message.order.market_id; }) {
      const Decimals decimals = reader.decimals_of(message.order.market_id);
      if (derivative && derivative->results) reader.scale(*derivative->results, decimals);
      if (!spot || !spot->results) return;
      const Decimal price = traded_price(events, *spot, decimals.exponent(Measure::price));
      reader.scale(*spot->results, decimals);
      spot->results->price = price;
    }
  };
  std::visit(scale_results, twin.body);
  return response;
}

}  // namespace dexspec::invariants
