#include "harness/translator.h"

#include <algorithm>
#include <boost/mp11/algorithm.hpp>
#include <set>
#include <utility>

#include "ref/decimal.h"
#include "ref/identity.h"
#include "spec/v1beta1.h"
#include "trace/records.h"

namespace dexspec::harness {
namespace {

using trace::records_in;

/// The id of each kind of market that `record` could stand for, if `rename` gave its denoms.
template <class Record, class Rename>
std::vector<MarketId> ids_of(const Record& record, std::int64_t expiry, const Rename& rename) {
  const auto derivative_ids = [&](const ref::Listing& listing) {
    return std::vector{ref::perpetual_market_id(listing), ref::binary_market_id(listing),
                       ref::expiry_market_id(listing, expiry)};
  };
  if constexpr (requires { record.base_denom; }) {
    return {ref::spot_market_id(rename(record.base_denom), rename(record.quote_denom))};
  } else if constexpr (requires { record.oracle_symbol; }) {
    return derivative_ids({record.oracle_type, record.ticker, rename(record.quote_denom),
                           record.oracle_symbol, record.oracle_provider});
  } else if constexpr (requires { record.deposit_denom; }) {
    return derivative_ids({record.oracle_type, record.market_ticker, rename(record.deposit_denom),
                           record.oracle_base, record.oracle_quote});
  } else {
    return derivative_ids({record.oracle_type, record.ticker, rename(record.quote_denom),
                           record.oracle_base, record.oracle_quote});
  }
}

template <class Record>
std::int64_t expiry_of(const Record& record) {
  if constexpr (requires { record.expiry; }) return record.expiry;
  return 0;
}

/// The records that give what a market's id is made of.
using Listings = boost::mp11::mp_list<
    SpotMarket, DerivativeMarket, BinaryOptionsMarket, InsuranceFund, MsgInstantSpotMarketLaunch,
    MsgInstantPerpetualMarketLaunch, MsgInstantExpiryFuturesMarketLaunch,
    MsgInstantBinaryOptionsMarketLaunch, SpotMarketLaunchProposal, PerpetualMarketLaunchProposal,
    ExpiryFuturesMarketLaunchProposal, BinaryOptionsMarketLaunchProposal, MsgCreateInsuranceFund>;

/// The order that a conditional one becomes when it triggers.
DerivativeOrder as_submitted(const MarketId& market, const DerivativeLimitOrder& order) {
  const OrderInfo& info = order.order_info;
  return {.market_id = to_string(market),
          .order_info = {to_string(info.subaccount_id), info.fee_recipient, info.price,
                         info.quantity, info.cid},
          .order_type = order.order_type,
          .margin = order.margin};
}

std::set<Bytes32> hashes_in_books(const StateChanges& changes) {
  std::set<Bytes32> hashes;
  const auto add = [&](const auto& orders) {
    for (const auto& order : orders) hashes.insert(order.order_hash.bytes);
  };
  for (const auto& row : changes.spot_orderbook) hashes.insert(row.first.hash.bytes);
  for (const auto& row : changes.derivative_orderbook) hashes.insert(row.first.hash.bytes);
  for (const auto& [market, book] : changes.conditional_derivative_orderbooks) {
    if (!book) continue;
    add(book->limit_buy_orders);
    add(book->limit_sell_orders);
    add(book->market_buy_orders);
    add(book->market_sell_orders);
  }
  return hashes;
}

}  // namespace

Translator::Translator(const trace::Header& header, const ChainProfile& chain)
    : original_{trace::dialect_of(header)},
      translation_{header.genesis.chain, chain},
      header_{header} {}

Line Translator::translate(const Line& line) {
  const DialectScope scope{original_};
  const BlockResult result = run_original(line);
  learn_decimals(result.state, false);
  if (line.header == nullptr) {
    for (const Transaction& transaction : line.block.txs) {
      for (const Message& message : transaction) learn_markets(message);
    }
    learn_orders(line.block, result.state);
  }
  Line translated = line.header != nullptr ? translate_header(line) : translate_block(line);
  forget_passing_orders(result.state);
  learn_decimals(result.state, true);
  for (const auto& [subaccount, last] : result.state.subaccount_trade_nonces) {
    nonces_[subaccount] = last ? last->nonce : 0;
  }
  return translated;
}

Line Translator::translate_header(const Line& line) {
  const Genesis& genesis = line.header->genesis;
  learn_markets(genesis);
  // A future's own record does not say when it expires.
  for (const auto& future : genesis.exchange.expiry_futures_market_info_state) {
    const auto& markets = genesis.exchange.derivative_markets;
    const auto market = std::ranges::find(markets, future.market_id, &DerivativeMarket::market_id);
    if (market != markets.end()) learn_market(*market, future.market_info.expiration_timestamp);
  }
  const std::string json = translation_.json(
      document_.parse(line.foreign ? line.foreign->json : trace::to_json(genesis)));
  const DialectScope scope{{original_.release, translation_.to}};
  trace::ForeignParts passed_over;
  header_.genesis = trace::decode_genesis(document_.parse(json), &passed_over);
  Line translated = first_line(header_);
  if (line.foreign) translated.foreign = {line.foreign->refusal, json};
  return translated;
}

Line Translator::translate_block(const Line& line) {
  const Block& block = line.block;
  const std::string json = translation_.json(
      document_.parse(line.foreign ? line.foreign->json : trace::to_json(block.txs)));
  const DialectScope scope{{original_.release, translation_.to}};
  trace::ForeignParts passed_over;
  Line translated{trace::decode_block(document_.parse(trace::encode_line(block, {.input = json})),
                                      {block.height - 1, block.time - Duration{1}}, &passed_over)};
  if (line.foreign) translated.foreign = {line.foreign->refusal, json};
  return translated;
}

/// Where the model cannot go on, the hashes of later orders stay as they are.
BlockResult Translator::run_original(const Line& line) {
  if (!std::exchange(model_runs_, false)) return {};
  try {
    BlockResult result = run_on(model_, {.block = line.block, .header = line.header});
    model_runs_ = !result.halt;
    return result;
  } catch (const Unsupported&) {
    return {};
  } catch (const InvalidGenesis&) {
    return {};
  }
}

template <class Holder>
void Translator::learn_markets(const Holder& holder) {
  using boost::mp11::mp_identity;
  boost::mp11::mp_for_each<boost::mp11::mp_transform<mp_identity, Listings>>([&](auto kind) {
    for (const auto* const record : records_in<typename decltype(kind)::type>(holder)) {
      learn_market(*record, expiry_of(*record));
    }
  });
}

template <class Record>
void Translator::learn_market(const Record& record, std::int64_t expiry) {
  const auto before = ids_of(record, expiry, std::identity{});
  const auto after =
      ids_of(record, expiry, [&](const Denom& denom) { return translation_.denom(denom); });
  for (std::size_t kind = 0; kind < before.size(); ++kind) {
    translation_.ids[before[kind].bytes] = after[kind].bytes;
  }
}

void Translator::learn_orders(const Block& block, const StateChanges& changes) {
  for (const Transaction& transaction : block.txs) {
    std::size_t messages = 0;
    for_each_message(transaction, [&](const Message& /*message*/) { ++messages; });
    for_each_message(transaction, [&](const Message& message) {
      const auto sender = parse_address(message.signer());
      if (!sender || message.inner() != nullptr) return;
      const auto learn = [&](const auto& orders) {
        for (const auto* const order : orders) {
          const auto subaccount = ref::own_subaccount(*sender, order->order_info.subaccount_id);
          if (subaccount) learn_order(as_hashed(*order, message), *subaccount, changes, messages);
        }
      };
      learn(records_in<SpotOrder>(message));
      learn(records_in<DerivativeOrder>(message));
    });
  }
  for (const auto& [key, order] : changes.derivative_orderbook) {
    if (!order || translation_.ids.contains(key.hash.bytes)) continue;
    learn_order(as_submitted(key.market, *order), order->order_info.subaccount_id, changes, 0);
  }
}

/// A market's decimals change only at the end of a block.
void Translator::learn_decimals(const StateChanges& changes, bool is_block_over) {
  const auto learn = [&](const auto& markets) {
    for (const auto& [id, market] : markets) {
      if (!market || (!is_block_over && decimals_.contains(id))) continue;
      decimals_[id].second = market->quote_decimals;
      if constexpr (requires { market->base_decimals; })
        decimals_[id].first = market->base_decimals;
    }
  };
  learn(changes.spot_markets);
  learn(changes.derivative_markets);
  learn(changes.binary_options_markets);
}

/// An order of v1beta1 is hashed in human units.
template <class Order>
Order Translator::as_hashed(Order order, const Message& message) const {
  const auto market = decimals_.find({ref::lenient_hex32(order.market_id)});
  if (!std::holds_alternative<V1Message>(message.body) || market == decimals_.end()) return order;
  const std::uint32_t base = market->second.first;
  const std::uint32_t quote = market->second.second;
  for_each_amount(order, [&](Decimal& amount, Measure measure) {
    if (ref::abs(amount) > ref::power_of_ten(32) || base > 18 || quote > 18)
      return;  // It gets no hash.
    amount = ref::to_human(ref::to_chain(amount, measure == Measure::price ? base : 0),
                           measure == Measure::quantity ? base : quote);
  });
  return order;
}

/// Tries each nonce that the block used, and `undone` more for a transaction that failed.
template <class Order>
void Translator::learn_order(const Order& order, const SubaccountId& subaccount,
                             const StateChanges& changes, std::size_t undone) {
  Order translated = order;
  translated.market_id = translation_.text(order.market_id);
  translated.order_info.fee_recipient = translation_.text(order.order_info.fee_recipient);
  const std::uint32_t before = nonces_[subaccount];
  std::uint32_t used = 0;
  for (const auto& [changed, last] : changes.subaccount_trade_nonces) {
    if (changed == subaccount && last) used = last->nonce - before;
  }
  for (std::uint32_t step = 1; step <= used + undone; ++step) {
    const Bytes32 hash = ref::order_hash(order, subaccount, before + step).bytes;
    const Bytes32 new_hash = ref::order_hash(translated, subaccount, before + step).bytes;
    if (translation_.ids.emplace(hash, new_hash).second) new_hashes_.push_back(hash);
  }
}

/// Only an order that outlasts its block can be found by a later one.
void Translator::forget_passing_orders(const StateChanges& changes) {
  const std::set<Bytes32> resting = hashes_in_books(changes);
  for (const Bytes32& hash : std::exchange(new_hashes_, {})) {
    if (!resting.contains(hash)) translation_.ids.erase(hash);
  }
}

}  // namespace dexspec::harness
