#include "engine/state/genesis.h"

#include <set>

#include "engine/accounts/funds.h"
#include "engine/accounts/risk_profiles.h"
#include "engine/book/book.h"
#include "engine/incentives/incentives.h"
#include "engine/markets/markets.h"
#include "engine/markets/settings.h"
#include "engine/matching/matching.h"
#include "engine/neighbours/oracle.h"
#include "engine/orders/checks.h"
#include "spec/chain.h"
#include "spec/implementation.h"

namespace dexspec::engine {
namespace {

void import_bank(Chain& chain, const Genesis& genesis) {
  Registry& registry = chain.registry;
  Account& bonded_pool = module_account(chain, bonded_tokens_pool_module);
  Account& distribution = module_account(chain, distribution_module);
  for (const auto& [address, coins] : genesis.bank) {
    Account& account = registry.account(address);
    account.exists = true;
    if (&account == &bonded_pool || &account == &distribution) continue;
    for (const auto& [denom, amount] : coins) {
      mint(chain, account, registry.token(denom), Dec{amount});
    }
  }
  for (const auto& [denom, amount] : genesis.community_pool) {
    mint(chain, distribution, registry.token(denom), Dec{amount});
    if (!amount.is_zero()) chain.community_pool.set(denom, Dec{amount}.decimal());
  }
  mint(chain, bonded_pool, registry.token(native_token()), validator_stake);
  for (const auto& [denom, decimals] : genesis.denom_decimals) {
    registry.token(denom).decimals = decimals;
  }
  const std::initializer_list<std::string_view> open_modules{
      exchange_module,
      insurance_module,
      distribution_module,
      gov_module,
      "inj1979qcq0kdz72w0k9rsxcmfmagx2cydrs40q2xg",  // peggy
      "inj19ejy8n9qsectrf4semdp9cpknflld0j6hf2fle",  // tokenfactory
      "inj1z5ewmnfpa3at4j54pq6dh66rthrpkvhnxqadkf",  // xwasm
  };
  for (const auto address : open_modules) {
    module_account(chain, address).exists = true;
  }
  constexpr std::string_view chainlink_module = "inj1kjl7py8a6mxlg5ase9sutn0qdg36teqprk6n9u";
  if (!chain.rules.chainlink_retired) module_account(chain, chainlink_module).exists = true;
  // The other modules that the bank refuses to pay never open an account.
  constexpr std::size_t blocked_with_account = 5;
  for (const auto address : std::span{blocked_addresses}.first(blocked_with_account)) {
    module_account(chain, address).exists = true;
  }
}

void import_insurance(Chain& chain, const InsuranceGenesis& genesis) {
  InsuranceTables& tables = chain.insurance;
  tables.notice_period = genesis.params.default_redemption_notice_period_duration;
  tables.next_share_id = genesis.next_share_denom_id;
  tables.next_redemption_id = genesis.next_redemption_schedule_id;
  for (const InsuranceFund& fund : genesis.insurance_funds) tables.funds.set(fund.market_id, fund);
  for (const RedemptionSchedule& schedule : genesis.redemption_schedule) {
    tables.redemptions.set({schedule.claimable_redemption_time, schedule.id}, schedule);
    if (chain.rules.release >= Release::v1_20) checked_party(chain, schedule.redeemer);
  }
  tables.next_failure_id = std::max(genesis.next_failed_redemption_schedule_id, std::uint64_t{1});
  for (const FailedRedemptionSchedule& failure : genesis.failed_redemption_schedules) {
    tables.failed_redemptions.set(failure.id, failure.schedule);
  }
  for (const auto& [address, coin] : genesis.vouchers) {
    if (coin.amount < 0) panic("a voucher is negative");
    tables.vouchers.set({address, coin.denom}, coin.amount);
  }
}

template <class Record>
void import_markets(Chain& chain, const std::vector<Record>& records) {
  for (const Record& record : records) {
    if (chain.registry.market(record.market_id).terms.kind != MarketKind::none) {
      throw Unsupported{"two markets of the genesis have the id " + to_string(record.market_id)};
    }
    store_market(chain, record);
  }
}

Market& market_of_kind(Chain& chain, const MarketId& id, bool is_spot) {
  Market& market = chain.registry.market(id);
  if (market.terms.kind == MarketKind::none || market.is_spot() != is_spot) {
    throw Unsupported{"the genesis has orders or positions without a market: " + to_string(id)};
  }
  return market;
}

template <class Record>
Order& import_order(Chain& chain, Market& market, bool is_buy, const Record& record) {
  const OrderInfo& info = record.order_info;
  Trader& trader = chain.registry.trader(market, chain.registry.subaccount(info.subaccount_id));
  bool is_spent = false;
  if constexpr (std::is_same_v<Record, SpotLimitOrder>) is_spent = record.fillable.is_zero();
  if (info.cid.size() > Cid::longest || is_buy != engine::is_buy(record.order_type) || is_spent) {
    throw Unsupported{"no message could have placed the order " + to_string(record.order_hash)};
  }
  Order& order = new_order(chain, trader, record.order_type);
  order.hash = record.order_hash;
  order.is_spot = market.is_spot();
  order.price = Dec{info.price};
  order.fillable = order.quantity = Dec{info.quantity};
  order.trigger = to_dec(record.trigger_price);
  order.recipient = &chain.registry.party(info.fee_recipient);
  order.cid = Cid{info.cid};
  if constexpr (requires { record.margin; }) order.margin = Dec{record.margin};
  if constexpr (requires { record.margin_hold; }) {
    order.is_market = true;
    order.hold = Dec{record.margin_hold};
  } else {
    order.fillable = Dec{record.fillable};
    order.expiration_block = record.expiration_block;
  }
  return order;
}

template <class Book>
void import_books(Chain& chain, const std::vector<Book>& books, bool is_spot) {
  for (const auto& [id, is_buy, records] : books) {
    for (const auto& record : records) {
      Market& market = market_of_kind(chain, id, is_spot);
      enter_order(chain, import_order(chain, market, is_buy, record), Place::resting);
    }
  }
}

/// The node reads the counts of the side that the trigger's direction names, and writes them to
/// the order's own side.
template <class Record>
void import_conditionals(Chain& chain, const MarketId& id, bool is_buy,
                         const std::vector<Record>& records) {
  for (const Record& record : records) {
    Market& market = market_of_kind(chain, id, false);
    Order& order = import_order(chain, market, is_buy, record);
    const std::optional<Dec>& mark = mark_price(chain, market);
    if (!mark || !order.trigger) panic("a conditional order has no price to wait for");
    order.awaits_rise = *order.trigger > *mark;
    if (order.awaits_rise != is_buy) chain.mark(Fault::import_miscounts_orders, market);
    store_counts(chain, *order.trader, is_buy, order.trader->counts[order.awaits_rise]);
    enter_order(chain, order, Place::conditional);
  }
}

void import_positions(Chain& chain, const std::vector<DerivativePosition>& positions) {
  for (const auto& [subaccount, id, position] : positions) {
    Market& market = market_of_kind(chain, id, false);
    if (market.open_positions == 0) chain.mark(Fault::import_forgets_positions, market);
    write_position(chain, chain.registry.trader(market, chain.registry.subaccount(subaccount)),
                   {position.isLong, Dec{position.quantity}, Dec{position.entry_price},
                    Dec{position.margin}, Dec{position.cumulative_funding_entry}});
  }
}

void import_accounts(Chain& chain, const ExchangeGenesis& genesis) {
  Registry& registry = chain.registry;
  std::map<Denom, Dec> totals;
  for (const auto& [subaccount, denom, deposit] : genesis.balances) {
    Funds& funds =
        chain.wallets.edit(registry.wallet(registry.subaccount(subaccount), registry.token(denom)));
    totals[denom] += Dec{deposit.total_balance} - funds.total;
    funds = {Dec{deposit.available_balance}, Dec{deposit.total_balance}, true};
  }
  Account& exchange = module_account(chain, exchange_module);
  for (const auto& [denom, total] : totals) {
    if (total > *registry.holding(exchange, registry.token(denom)).amount) {
      chain.mark(Fault::unbacked_genesis, denom);
    }
  }
  for (const auto& [subaccount, record] : genesis.subaccount_trade_nonces) {
    chain.nonces.edit(registry.subaccount(subaccount)) = record.nonce;
  }
  for (const auto& [subaccount, volumes] : genesis.subaccount_volumes) {
    for (const auto& [id, volume] : volumes) {
      chain.volumes.edit(registry.trader(registry.market(id), registry.subaccount(subaccount))) =
          Volume{Dec{volume.maker_volume}, Dec{volume.taker_volume}};
    }
  }
}

void import_market_tables(Chain& chain, const ExchangeGenesis& genesis) {
  MarketTables& tables = chain.markets;
  for (const auto& [id, info] : genesis.expiry_futures_market_info_state) {
    if (info.market_id != id) {
      throw Unsupported{"the genesis has another market's expiry record under " + to_string(id)};
    }
    tables.expiry_info.set(id, info);
  }
  for (const auto& info : genesis.perpetual_market_info) {
    tables.perpetual_info.set(info.market_id, info);
  }
  for (const auto& [id, funding] : genesis.perpetual_market_funding_state) {
    tables.funding.set(id, funding);
  }
  for (const auto& entry : genesis.derivative_market_settlement_scheduled) {
    tables.settlements.set(entry.market_id, entry);
  }
  for (const MarketId& id : genesis.spot_market_ids_scheduled_to_force_close) {
    tables.forced_spot.set(id, id);
  }
  for (const MarketId& id : genesis.binary_options_market_ids_scheduled_for_settlement) {
    if (tables.settlements.contains(id)) {
      throw Unsupported{"the genesis has a market on both lists of settlements: " + to_string(id)};
    }
    tables.forced_binary.set(id, id);
  }
  for (const MarketFeeMultiplier& entry : genesis.market_fee_multipliers) {
    tables.fee_multipliers.set({lenient_hex(entry.market_id)}, entry);
  }
  for (const auto& [sequence, id] : genesis.orderbook_sequences) tables.sequences.set(id, sequence);
  for (const auto& [id, volume] : genesis.market_volumes) tables.volumes.set(id, volume);
  for (const auto& [id, records] : genesis.historical_trade_records) {
    for (const TradeRecord& record : records) {
      append_trade_record(chain, chain.registry.market(id), record);
    }
  }
}

/// The node's behaviour on these is not specified.
void refuse_odd_lists(const ExchangeGenesis& genesis) {
  std::set<std::pair<MarketId, OrderHash>> seen;
  const auto note = [&](const MarketId& id, const auto& orders) {
    for (const auto& order : orders) {
      if (seen.emplace(id, order.order_hash).second) continue;
      throw Unsupported{"the genesis has the order " + to_string(order.order_hash) + " twice"};
    }
  };
  for (const auto& book : genesis.spot_orderbook) note(book.market_id, book.orders);
  for (const auto& book : genesis.derivative_orderbook) note(book.market_id, book.orders);
  for (const auto& book : genesis.conditional_derivative_orderbooks) {
    note(book.market_id, book.limit_buy_orders);
    note(book.market_id, book.limit_sell_orders);
    note(book.market_id, book.market_buy_orders);
    note(book.market_id, book.market_sell_orders);
  }
  for (const auto* pools : {&genesis.trading_reward_pool_campaign_schedule,
                            &genesis.pending_trading_reward_pool_campaign_schedule}) {
    for (const CampaignRewardPool& pool : *pools) {
      if (pool.start_timestamp < 0) throw Unsupported{"a reward pool starts before 1970"};
    }
  }
}

void import_exchange(Chain& chain, const ExchangeGenesis& genesis) {
  chain.parameters.set({}, genesis.params);
  chain.spot_enabled.set({}, genesis.is_spot_exchange_enabled);
  chain.derivatives_enabled.set({}, genesis.is_derivatives_exchange_enabled);
  for (const DenomDecimals& entry : genesis.auction_exchange_transfer_denom_decimals) {
    chain.auction_decimals.set(entry.denom, entry);
  }
  for (const DenomMinNotional& entry : genesis.denom_min_notionals) set_min_notional(chain, entry);

  import_markets(chain, genesis.spot_markets);
  import_markets(chain, genesis.derivative_markets);
  import_rewards(chain, genesis);
  import_discounts(chain, genesis);
  // These come too late to qualify for rewards or discounts.
  import_markets(chain, genesis.binary_options_markets);
  import_market_tables(chain, genesis);

  import_accounts(chain, genesis);
  import_positions(chain, genesis.positions);
  import_books(chain, genesis.spot_orderbook, true);
  import_books(chain, genesis.derivative_orderbook, false);
  for (const ConditionalDerivativeOrderBook& book : genesis.conditional_derivative_orderbooks) {
    Market& market = chain.registry.market(book.market_id);
    if (!market.is_derivative() || !mark_price(chain, market)) {
      panic("a book of conditional orders has no mark price");
    }
    import_conditionals(chain, book.market_id, true, book.limit_buy_orders);
    import_conditionals(chain, book.market_id, false, book.limit_sell_orders);
    import_conditionals(chain, book.market_id, true, book.market_buy_orders);
    import_conditionals(chain, book.market_id, false, book.market_sell_orders);
  }
}

}  // namespace

void import_genesis(Chain& chain, const Genesis& genesis) {
  refuse_odd_lists(genesis.exchange);
  refuse_cross_margin(genesis.exchange);
  import_bank(chain, genesis);
  import_oracle(chain, genesis);
  import_exchange(chain, genesis.exchange);
  import_insurance(chain, genesis.insurance);
}

}  // namespace dexspec::engine
