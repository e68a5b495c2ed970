#include "engine/markets/markets.h"

#include <boost/describe/enum_to_string.hpp>
#include <cctype>

#include "engine/book/book.h"
#include "engine/markets/oracle_terms.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"

namespace dexspec::engine {
namespace {

/// Starts the market's terms from the fields that every kind of record has.
template <class Record>
Market& store_common(Chain& chain, Table<MarketId, Record>& table, const Record& record,
                     MarketKind kind) {
  table.set(record.market_id, record);
  Market& market = chain.registry.market(record.market_id);
  chain.journal.edit(market.terms) = {.kind = kind,
                                      .status = record.status,
                                      .quote = &chain.registry.token(record.quote_denom),
                                      .quote_decimals = record.quote_decimals,
                                      .maker_rate = Dec{record.maker_fee_rate},
                                      .taker_rate = Dec{record.taker_fee_rate},
                                      .relayer_share = Dec{record.relayer_fee_share_rate},
                                      .price_tick = Dec{record.min_price_tick_size},
                                      .quantity_tick = Dec{record.min_quantity_tick_size},
                                      .min_notional = Dec{record.min_notional}};
  return market;
}

template <class Record>
Market& store_with_positions(Chain& chain, Table<MarketId, Record>& table, const Record& record,
                             MarketKind kind) {
  Market& market = store_common(chain, table, record, kind);
  market.terms.oracle_scale = record.oracle_scale_factor;
  const auto& [uncapped, capped] = record.open_notional_cap;
  market.terms.cap_kind = capped     ? CapKind::capped
                          : uncapped ? CapKind::uncapped
                                     : CapKind::missing;
  if (capped) market.terms.cap = Dec{capped->value};
  if (!chain.markets.open_interest.contains(market.id)) {
    chain.markets.open_interest.set(market.id, 0);
  }
  return market;
}

template <class Record>
void store_status(Chain& chain, const Table<MarketId, Record>& table, const Market& market,
                  MarketStatus status) {
  Record record = *table.find(market.id);
  record.status = status;
  store_market(chain, record);
}

template <class Value>
std::optional<Value> copy_of(const Value* value) {
  return value != nullptr ? std::optional{*value} : std::nullopt;
}

std::optional<Dec> read_mark_price(const Chain& chain, const Market& market) {
  if (const BinaryOptionsMarket* binary = chain.markets.binary.find(market.id)) {
    return oracle_price(chain, OracleType::Provider, binary->oracle_symbol, binary->oracle_provider,
                        0);
  }
  return oracle_mark(chain, derivative_record(chain, market));
}

/// A bridged Ethereum token enters a market id with its address in the casing of EIP-55.
std::string canonical_denom(const Denom& denom) {
  constexpr std::string_view bridge = "peggy";
  if (!denom.starts_with(bridge)) return denom;
  std::string digits = denom.substr(bridge.size());
  if (digits.starts_with("0x") || digits.starts_with("0X")) digits.erase(0, 2);
  if (digits.size() != 40 ||
      digits.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
    return denom;
  }
  for (char& digit : digits) digit = static_cast<char>(std::tolower(digit));
  const auto hash = std::bit_cast<Bytes32>(keccak(digits));
  for (std::size_t at = 0; at < digits.size(); ++at) {
    const int top_bit = at % 2 == 0 ? 0x80 : 0x08;
    if ((hash[at / 2] & top_bit) != 0) digits[at] = static_cast<char>(std::toupper(digits[at]));
  }
  return "peggy0x" + digits;
}

MarketId id_of(const std::string& text) { return {std::bit_cast<Bytes32>(keccak(text))}; }

}  // namespace

Market& store_market(Chain& chain, const SpotMarket& record) {
  Market& market = store_common(chain, chain.markets.spot, record, MarketKind::spot);
  market.terms.base = &chain.registry.token(record.base_denom);
  market.terms.base_decimals = record.base_decimals;
  return market;
}

Market& store_market(Chain& chain, const DerivativeMarket& record) {
  const MarketKind kind = record.isPerpetual ? MarketKind::perpetual : MarketKind::expiry;
  Market& market = store_with_positions(chain, chain.markets.derivative, record, kind);
  market.terms.initial_margin_ratio = Dec{record.initial_margin_ratio};
  return market;
}

Market& store_market(Chain& chain, const BinaryOptionsMarket& record) {
  std::int64_t& deadline = chain.markets.binary_deadline;
  deadline = std::min({deadline, record.expiration_timestamp, record.settlement_timestamp});
  return store_with_positions(chain, chain.markets.binary, record, MarketKind::binary);
}

void delete_derivative_market(Chain& chain, Market& market) {
  chain.markets.derivative.erase(market.id);
  chain.markets.open_interest.erase(market.id);
  show_orders_anew(chain, market);
  Terms& terms = chain.journal.edit(market.terms);
  terms.kind = MarketKind::none;
  terms.status = MarketStatus::Unspecified;
}

void set_status(Chain& chain, Market& market, MarketStatus status) {
  if (market.is_spot()) {
    store_status(chain, chain.markets.spot, market, status);
  } else if (market.is_binary()) {
    store_status(chain, chain.markets.binary, market, status);
    announce(chain, market);
  } else {
    store_status(chain, chain.markets.derivative, market, status);
  }
}

void change_derivative_status(Chain& chain, Market& market, MarketStatus status) {
  if (market.terms.status == status) return;
  set_status(chain, market, status);
  if (chain.rules.status_change_announced) {
    chain.emit(EventDerivativeMarketUpdate{derivative_record(chain, market)});
  }
}

void announce(Chain& chain, const Market& market) {
  const MarketTables& tables = chain.markets;
  if (market.is_spot()) {
    chain.emit(EventSpotMarketUpdate{*tables.spot.find(market.id)});
  } else if (market.is_binary()) {
    chain.emit(EventBinaryOptionsMarketUpdate{*tables.binary.find(market.id)});
  } else if (market.is_perpetual()) {
    chain.emit(EventPerpetualMarketUpdate{derivative_record(chain, market),
                                          copy_of(tables.perpetual_info.find(market.id)),
                                          copy_of(tables.funding.find(market.id))});
  } else {
    chain.emit(EventExpiryFuturesMarketUpdate{derivative_record(chain, market),
                                              copy_of(tables.expiry_info.find(market.id))});
  }
}

const DerivativeMarket& derivative_record(const Chain& chain, const Market& market) {
  return *chain.markets.derivative.find(market.id);
}

const std::optional<Dec>& mark_price(const Chain& chain, Market& market) {
  Terms& terms = market.terms;
  if (terms.mark_version != chain.oracle.prices.version() ||
      (terms.mark_time != chain.now && !chain.oracle.coinbase.empty())) {
    terms.mark = read_mark_price(chain, market);
    terms.mark_time = chain.now;
    terms.mark_version = chain.oracle.prices.version();
  }
  return terms.mark;
}

std::optional<Dec> cumulative_funding(const Chain& chain, const Market& market) {
  const auto* funding = market.is_perpetual() ? chain.markets.funding.find(market.id) : nullptr;
  return funding != nullptr ? std::optional{Dec{funding->cumulative_funding}} : std::nullopt;
}

Dec taker_rate(const Chain& chain, const Market& market, OrderType type) {
  if (!is_atomic(type)) return market.terms.taker_rate;
  const Params& params = chain.params();
  const MarketFeeMultiplier* const own = chain.markets.fee_multipliers.find(market.id);
  const Decimal& multiplier = own != nullptr     ? own->fee_multiplier
                              : market.is_spot() ? params.spot_atomic_market_order_fee_multiplier
                              : market.is_binary()
                                  ? params.binary_options_atomic_market_order_fee_multiplier
                                  : params.derivative_atomic_market_order_fee_multiplier;
  return market.terms.taker_rate * Dec{multiplier};
}

Dec market_balance(const Chain& chain, const Market& market) {
  return Dec{chain.markets.balances.get(market.id)};
}

void add_market_balance(Chain& chain, const Market& market, const Dec& change) {
  if (change.is_zero()) return;
  const Dec balance = market_balance(chain, market) + change;
  if (balance.is_zero()) {
    chain.markets.balances.erase(market.id);
  } else {
    chain.markets.balances.set(market.id, balance.decimal());
  }
}

void add_open_interest(Chain& chain, const Market& market, const Dec& change) {
  if (change.is_zero()) return;
  const Dec sum = Dec{chain.markets.open_interest.get(market.id)} + change;
  const Dec stored = chain.rules.open_interest_floor ? sum.positive_part() : sum.abs();
  chain.markets.open_interest.set(market.id, stored.decimal());
}

void check_protocol_fee(const Chain& chain, const Decimal& maker, const Decimal& taker,
                        const Decimal& relayer_share, const FeeDiscountSchedule* schedule,
                        bool waives_minimum) {
  const Dec maker_rate{maker};
  Dec least_taker_rate{taker};
  if (maker_rate.is_negative() && schedule != nullptr && !schedule->tier_infos.empty()) {
    least_taker_rate =
        least_taker_rate * (1 - Dec{schedule->tier_infos.back().taker_discount_rate});
  }
  const Dec kept = (least_taker_rate + maker_rate.positive_part()) * (1 - Dec{relayer_share}) +
                   min(maker_rate, 0);
  const Dec minimum = waives_minimum ? 0 : Dec{chain.params().minimal_protocol_fee_rate};
  require(maker_rate <= least_taker_rate && kept >= minimum, error::inconsistent_fee_rates);
}

const Decimal& checked_share(const Chain& chain, const Market& market, const Decimal& own_share) {
  const Denom& quote = market.terms.quote->name;
  return gives_all_to_relayers(chain, market.is_spot() ? market.terms.base->name : quote, quote)
             ? chain.params().relayer_fee_share_rate
             : own_share;
}

bool gives_all_to_relayers(const Chain& chain, const Denom& base, const Denom& quote) {
  return chain.rules.native_relayer_share && (base == native_token() || quote == native_token());
}

bool is_exchange_admin(const Chain& chain, std::string_view sender) {
  return contains(chain.params().exchange_admins, sender);
}

bool is_authority_or_admin(const Chain& chain, std::string_view sender) {
  return sender == spelt_here(gov_module) || is_exchange_admin(chain, sender);
}

void check_denom_min_notional(const Chain& chain, const Denom& denom, const Decimal& notional) {
  const DenomMinNotional* const least = chain.min_notionals.find(denom);
  require(least != nullptr && notional >= least->min_notional, error::bad_notional);
}

bool decimals_fit(Chain& chain, const Denom& denom, std::uint32_t decimals) {
  const std::uint32_t known = chain.registry.token(denom).decimals;
  return known == 0 || known == decimals;
}

MarketId spot_market_id(const Denom& base, const Denom& quote) {
  return id_of("-SPOT-MARKET-" + canonical_denom(base) + canonical_denom(quote));
}

MarketId derivative_market_id(OracleType type, const std::string& ticker, const Denom& quote_denom,
                              const std::string& base, const std::string& quote,
                              std::int64_t expiry) {
  // A type that the release has no name for enters as its number.
  const std::string number = std::to_string(static_cast<std::int32_t>(type));
  const char* const name = type > last_oracle_type()
                               ? number.c_str()
                               : boost::describe::enum_to_string(type, number.c_str());
  const std::string terms = name + ticker + canonical_denom(quote_denom) + base + quote;
  if (expiry == perpetual_expiry) return id_of("-PERPETUAL-MARKET-" + terms);
  if (expiry == binary_expiry) return id_of("-BINARY-OPTIONS-MARKET-" + terms);
  return id_of("-EXPIRY-FUTURES-MARKET-" + terms + std::to_string(expiry));
}

std::int64_t next_funding_time(const Chain& chain, std::int64_t interval) {
  if (interval == 0) panic("division by zero");
  return wrapping_sum(chain.now / interval * interval, interval);
}

}  // namespace dexspec::engine
