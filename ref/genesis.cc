#include "ref/genesis.h"

#include "ref/core/checks.h"
#include "ref/derivatives/book.h"
#include "ref/genesis_oracle.h"
#include "ref/genesis_scope.h"
#include "ref/governance/settings.h"
#include "ref/incentives/activity.h"
#include "ref/incentives/qualification.h"
#include "ref/neighbours/bank.h"
#include "ref/orders/registers.h"
#include "spec/chain.h"

namespace dexspec::ref {
namespace {

/// The modules that have an account before anyone pays them.
constexpr std::array<std::string_view, 12> module_accounts{
    exchange_module,
    insurance_module,
    distribution_module,
    gov_module,
    bonded_tokens_pool_module,
    not_bonded_tokens_pool_module,
    "inj1j4yzhgjm00ch3h0p9kel7g8sp6g045qf32pzlj",  // auction
    "inj17xpfvakm2amg962yls6f84z3kell8c5l6s5ye9",  // fee_collector
    "inj1m3h30wlvsf8llruxtpukdvsy0km2kum8zcsu4c",  // mint
    "inj1979qcq0kdz72w0k9rsxcmfmagx2cydrs40q2xg",  // peggy
    "inj19ejy8n9qsectrf4semdp9cpknflld0j6hf2fle",  // tokenfactory
    "inj1z5ewmnfpa3at4j54pq6dh66rthrpkvhnxqadkf",  // xwasm
};
constexpr std::string_view chainlink_module = "inj1kjl7py8a6mxlg5ase9sutn0qdg36teqprk6n9u";

void import_bank(State& state, const Genesis& genesis) {
  state.rule("genesis.neighbours");
  state.denom_decimals = genesis.denom_decimals;
  for (const auto& [owner, coins] : genesis.bank) {
    state.accounts.insert(owner);
    for (const auto& [denom, amount] : coins) mint(state, owner, {denom, amount});
  }
  for (const auto& [denom, amount] : genesis.community_pool) {
    mint(state, well_known(distribution_module), {denom, amount});
    state.community_pool.set_or_erase(denom, to_decimal(amount));
  }
  mint(state, well_known(bonded_tokens_pool_module), {native_token(), validator_stake});
  for (const auto module : module_accounts) state.accounts.insert(well_known(module));
  if (!state.rules.chainlink_retired) state.accounts.insert(well_known(chainlink_module));
}

void import_insurance(State& state, const InsuranceGenesis& genesis) {
  state.redemption_notice = genesis.params.default_redemption_notice_period_duration;
  state.next_share_id.set(genesis.next_share_denom_id);
  state.next_redemption_id.set(genesis.next_redemption_schedule_id);
  for (const InsuranceFund& fund : genesis.insurance_funds) {
    state.insurance_funds.set(fund.market_id, fund);
  }
  for (const RedemptionSchedule& request : genesis.redemption_schedule) {
    state.redemptions.set({request.claimable_redemption_time, request.id}, request);
    if (state.rules.release >= Release::v1_20) address_from(request.redeemer);
  }
  state.next_failed_redemption_id.set(
      std::max<std::uint64_t>(genesis.next_failed_redemption_schedule_id, 1));
  for (const auto& failed : genesis.failed_redemption_schedules) {
    state.failed_redemptions.set(failed.id, failed.schedule);
  }
  for (const auto& [owner, voucher] : genesis.vouchers) {
    if (voucher.amount < 0) throw Panic{"a voucher is negative"};
    state.vouchers.set({owner, voucher.denom}, voucher.amount);
  }
}

void import_settings(State& state, const ExchangeGenesis& genesis) {
  state.params.set(genesis.params);
  state.spot_enabled.set(genesis.is_spot_exchange_enabled);
  state.derivatives_enabled.set(genesis.is_derivatives_exchange_enabled);
  for (const auto& entry : genesis.auction_exchange_transfer_denom_decimals) {
    state.auction_denoms.set(entry.denom, entry);
  }
  for (const auto& entry : genesis.market_fee_multipliers) {
    state.atomic_multipliers.set({lenient_hex32(entry.market_id)}, entry);
  }
  for (const auto& entry : genesis.denom_min_notionals) set_min_notional(state, entry);
}

void import_markets(State& state, const ExchangeGenesis& genesis) {
  state.rule("genesis.exchange");
  for (const auto& market : genesis.spot_markets) state.spot_markets.set(market.market_id, market);
  for (const auto& market : genesis.derivative_markets) {
    state.derivative_markets.set(market.market_id, market);
  }
  for (const auto& info : genesis.perpetual_market_info) state.perpetuals.set(info.market_id, info);
  for (const auto& [id, funding] : genesis.perpetual_market_funding_state) {
    state.funding.set(id, funding);
  }
  for (const auto& [id, info] : genesis.expiry_futures_market_info_state) {
    state.futures.set(id, info);
  }
  for (const auto& entry : genesis.derivative_market_settlement_scheduled) {
    state.settlements.set(entry.market_id, entry);
  }
  for (const MarketId& id : genesis.spot_market_ids_scheduled_to_force_close) {
    state.spot_closures.insert(id);
  }
  for (const MarketId& id : genesis.binary_options_market_ids_scheduled_for_settlement) {
    state.binary_settlements.insert(id);
  }
}

void import_rewards(State& state, const ExchangeGenesis& genesis) {
  const auto& pools = genesis.trading_reward_pool_campaign_schedule;
  if (const auto& campaign = genesis.trading_reward_campaign_info) {
    state.rule("genesis.rewards");
    if (pools.empty()) throw Panic{"a reward campaign has no pool"};
    state.campaign.set(campaign);
    state.pool_end.set(pools.front().start_timestamp + campaign->campaign_duration_seconds);
    qualify_for_rewards(state, *campaign);
  }
  for (const auto& pool : pools) state.reward_pools.set(pool.start_timestamp, pool);
  for (const auto& pool : genesis.pending_trading_reward_pool_campaign_schedule) {
    state.pending_pools.set(pool.start_timestamp, pool);
  }
  for (const auto& [account, points] : genesis.trading_reward_campaign_account_points) {
    state.points.set(account, abs(points));
  }
  for (const auto& [end, accounts] : genesis.pending_trading_reward_campaign_account_points) {
    for (const auto& [account, points] : accounts) {
      state.pending_points.set({end, account}, abs(points));
    }
  }
  for (const Address& account : genesis.rewards_opt_out_addresses) state.opted_out.insert(account);
}

void import_discounts(State& state, const ExchangeGenesis& genesis) {
  if (!genesis.fee_discount_schedule) return;
  state.rule("genesis.discounts");
  state.discount_schedule.set(genesis.fee_discount_schedule);
  state.first_cycle_finished.set(genesis.is_first_fee_cycle_finished);
  qualify_for_discounts(state, *genesis.fee_discount_schedule);
  for (const auto& [account, tier] : genesis.fee_discount_account_tier_ttl) {
    state.tiers.set(account, tier);
  }

  // The oldest bucket is taken for the current one, and all later ones for the past.
  const auto& buckets = genesis.fee_discount_bucket_volume_accounts;
  if (buckets.empty()) return;
  state.current_bucket.set(
      std::ranges::min(buckets, {}, &FeeDiscountBucketVolumeAccounts::bucket_start_timestamp)
          .bucket_start_timestamp);
  std::map<Address, Decimal> past;
  for (const auto& [start, volumes] : buckets) {
    for (const auto& [account, volume] : volumes) {
      state.bucket_volumes.set({start, account}, abs(volume));
      if (start != *state.current_bucket) past[account] += volume;
    }
  }
  for (const auto& [account, volume] : past) state.past_volumes.set(account, abs(volume));
}

void import_grants(State& state, const ExchangeGenesis& genesis) {
  for (const FullGrantAuthorizations& record : genesis.grant_authorizations) {
    state.grant_totals.set(record.granter, abs(record.total_grant_amount));
    state.grants_checked_at.set(record.granter, record.last_delegations_checked_time);
    for (const auto& [grantee, amount] : record.grants) {
      state.grants.set_or_erase({record.granter, address_from(grantee)}, abs(amount));
    }
  }
  for (const auto& [grantee, grant] : genesis.active_grants) {
    state.active_grants.set_or_erase(grantee, grant.amount == 0 ? ActiveGrant{} : grant);
  }
}

void import_funds(State& state, const ExchangeGenesis& genesis) {
  std::map<Denom, Decimal> deposited;
  for (const auto& [subaccount, denom, deposit] : genesis.balances) {
    state.deposits.set_or_erase({subaccount, denom}, deposit);
    deposited[denom] += deposit.total_balance;
  }
  for (const auto& [denom, total] : deposited) {
    if (total > to_decimal(bank_balance(state, well_known(exchange_module), denom))) {
      state.fault(Fault::unbacked_genesis, {}, denom);
    }
  }
  for (const auto& [subaccount, id, position] : genesis.positions) {
    if (position.quantity == 0) continue;
    state.positions.set({id, subaccount}, position);
    // The market balance and the open interest are not part of an export.
    if (const auto market = find_market(state, id)) {
      mark_fault(state, Fault::import_forgets_positions, *market);
    }
  }
}

void import_conditional(State& state, const Market& market, const HeldOrder& order, Style style) {
  state.rule("genesis.conditional-orders");
  if (!order.trigger_price) throw Panic{"a conditional order has no trigger price"};
  const bool waits_for_rise = *order.trigger_price > *market.mark;

  // The node reads the counts of the side that it takes the direction for.
  const SubaccountId& owner = order.order_info.subaccount_id;
  const Side read_side = waits_for_rise ? Side::buy : Side::sell;
  if (read_side != side_of(order)) {
    mark_fault(state, Fault::import_miscounts_orders, market);
    state.order_counts.set({market.id, owner, side_of(order)},
                           state.order_counts.get({market.id, owner, read_side}));
  }
  add_conditional(state, market.id, {order, style, waits_for_rise});
}

void import_conditional_book(State& state, const ConditionalDerivativeOrderBook& book) {
  const Market market = view_of(state, state.derivative_markets.at(book.market_id));
  if (!market.mark) throw Panic{"a book of conditional orders has no mark price"};
  for (const auto& orders : {book.limit_buy_orders, book.limit_sell_orders}) {
    for (const DerivativeLimitOrder& order : orders) {
      import_conditional(state, market, {order}, Style::limit);
    }
  }
  for (const auto& orders : {book.market_buy_orders, book.market_sell_orders}) {
    for (const auto& [info, type, margin, hold, trigger, hash] : orders) {
      import_conditional(state, market, {{info, type, margin, info.quantity, trigger, hash}, hold},
                         Style::market);
    }
  }
}

/// No funds are held for them: the balances must already say so.
void import_orders(State& state, const ExchangeGenesis& genesis) {
  for (const SpotOrderBook& book : genesis.spot_orderbook) {
    for (const auto& order : book.orders) {
      start_resting(state, state.spot_orders, book.market_id, order);
    }
  }
  for (const DerivativeOrderBook& book : genesis.derivative_orderbook) {
    for (const auto& order : book.orders) {
      start_resting(state, state.derivative_orders, book.market_id, order);
      add_own_order(state, book.market_id, order);
    }
  }
  for (const auto& book : genesis.conditional_derivative_orderbooks) {
    import_conditional_book(state, book);
  }
  for (const auto& [subaccount, nonce] : genesis.subaccount_trade_nonces) {
    state.nonces.set(subaccount, nonce);
  }
  for (const auto& [sequence, market] : genesis.orderbook_sequences) {
    state.sequences.set(market, sequence);
  }
}

void import_statistics(State& state, const ExchangeGenesis& genesis) {
  for (const auto& [market, records] : genesis.historical_trade_records) {
    for (const TradeRecord& record : records) append_trade_record(state, market, record);
  }
  for (const auto& [market, volume] : genesis.market_volumes) {
    state.market_volumes.set(market, volume);
  }
  for (const auto& [subaccount, volumes] : genesis.subaccount_volumes) {
    for (const auto& [market, volume] : volumes) {
      state.subaccount_volumes.set({subaccount, market}, volume);
    }
  }
}

}  // namespace

void import_genesis(State& state, const Genesis& genesis) {
  require_in_scope(genesis.exchange);
  state.time = genesis.time;
  import_bank(state, genesis);
  import_oracles(state, genesis);
  import_insurance(state, genesis.insurance);

  const ExchangeGenesis& exchange = genesis.exchange;
  import_settings(state, exchange);
  import_markets(state, exchange);
  import_rewards(state, exchange);
  import_discounts(state, exchange);
  import_grants(state, exchange);
  // These come too late to qualify for rewards or discounts.
  for (const auto& market : exchange.binary_options_markets) {
    state.binary_markets.set(market.market_id, market);
  }
  import_funds(state, exchange);
  import_orders(state, exchange);
  import_statistics(state, exchange);
}

}  // namespace dexspec::ref
