#include <algorithm>

#include "invariants/tests/corruptions.h"
#include "ref/decimal.h"
#include "spec/chain.h"

namespace dexspec::invariants {
namespace {

using ref::operator+;
using ref::operator-;
using ref::operator*;
using ref::operator/;
using ref::to_decimal;

constexpr std::int64_t one_usdt = 1'000'000;
const Address stranger{std::string(20, 'x')};
const SubaccountId newcomer{parse_hex32(std::string(64, '7')).value()};

Address account(std::string_view text) { return parse_address(text).value(); }

void credit(Scene& scene, const BalanceKey& key, const Decimal& amount) {
  auto& deposit = scene.edit(scene.result.state.balances, scene.before.balances, key);
  const Deposit old = deposit.value_or(Deposit{});
  deposit = {old.available_balance + amount, old.total_balance + amount};
  scene.add_to_deposit(key, 0, 0);
}

void pay(Scene& scene, const Address& from, const Address& to, const Coin& coin) {
  for (const auto& [owner, amount] :
       {std::pair{from, Integer{0} - coin.amount}, std::pair{to, coin.amount}}) {
    auto& balance = scene.edit(scene.result.state.bank, scene.before.bank, {owner, coin.denom});
    balance = balance.value_or(0) + amount;
  }
}

void divert(Scene& scene, const BalanceKey& key, const Decimal& amount) {
  credit(scene, key, -amount);
  credit(scene, {newcomer, key.denom}, amount);
}

Coin half_of(const Coin& coin) { return {coin.denom, coin.amount / Integer{2}}; }

// Transfers.

void deposit_to_a_stranger(Scene& scene) {
  auto* event = scene.event<EventSubaccountDeposit>();
  if (!event) return;
  divert(scene, {event->subaccount_id, event->amount.denom}, to_decimal(event->amount.amount));
  event->subaccount_id = newcomer;
}

void double_a_deposit(Scene& scene) {
  auto* event = scene.event<EventSubaccountDeposit>();
  if (!event) return;
  Coin& coin = event->amount;
  pay(scene, account(event->src_address), account(exchange_module), coin);
  credit(scene, {event->subaccount_id, coin.denom}, to_decimal(coin.amount));
  coin.amount = coin.amount + coin.amount;
}

void withdraw_to_a_stranger(Scene& scene) {
  const auto* event = scene.event<EventSubaccountWithdraw>();
  if (event) pay(scene, account(event->dst_address), stranger, event->amount);
}

void halve_a_withdrawal(Scene& scene) {
  const auto* event = scene.event<EventSubaccountWithdraw>();
  if (!event) return;
  const Coin half = half_of(event->amount);
  pay(scene, account(event->dst_address), account(exchange_module), half);
  credit(scene, {event->subaccount_id, half.denom}, to_decimal(half.amount));
}

void halve_a_transfer(Scene& scene) {
  const auto* found = scene.event<EventSubaccountBalanceTransfer>();
  if (!found) return;
  const Coin half = half_of(found->amount);
  credit(scene, {found->src_subaccount_id, half.denom}, to_decimal(half.amount));
  credit(scene, {found->dst_subaccount_id, half.denom}, -to_decimal(half.amount));
}

template <class Kind>
void hide(Scene& scene) {
  const auto is_hidden = [](const Event& event) {
    return std::holds_alternative<Kind>(event.body);
  };
  for (TransactionResult& result : scene.result.txs) std::erase_if(result.events, is_hidden);
  std::erase_if(scene.result.end_events, is_hidden);
}

void move_a_whole_balance(Scene& scene) {
  if (!scene.has_success() || scene.before.balances.empty()) return;
  const auto& [key, deposit] = *scene.before.balances.begin();
  divert(scene, key, deposit.available_balance);
}

void move_one_coin(Scene& scene) {
  if (scene.has_success()) scene.move_coins_to({stranger, "usdt"}, 1);
}

void keep_a_coin_from_the_bank(Scene& scene) {
  if (!scene.has_success()) return;
  const Address owner = account(scene.messages<MsgDeposit>().at(0)->sender);
  SubaccountId subaccount;
  std::ranges::copy(owner.bytes, subaccount.bytes.begin());
  pay(scene, owner, account(exchange_module), {"usdt", 1});
  credit(scene, {subaccount, "usdt"}, 1);
}

// Other modules.

void skim_the_community_pool(Scene& scene) {
  if (scene.is_header() || scene.result.state.community_pool.empty()) return;
  auto& [denom, amount] = scene.result.state.community_pool.front();
  amount = *amount - 1;
  pay(scene, account(distribution_module), stranger, {denom, 1});
}

void reward_a_stranger(Scene& scene) {
  const auto* event = scene.event<EventTradingRewardDistribution>();
  if (!event) return;
  const AccountRewards& first = event->account_rewards.at(0);
  pay(scene, first.account, stranger, first.rewards.at(0));
}

void keep_an_unbonding(Scene& scene) {
  const BankKey pool{account(not_bonded_tokens_pool_module), "inj"};
  for (const auto& [key, amount] : scene.result.state.bank) {
    if (key != pool || !scene.before.bank.contains(pool)) continue;
    if (amount.value_or(0) < scene.before.bank.at(pool)) return scene.move_coins_to(pool, 1);
  }
}

void redeem_to_a_stranger(Scene& scene) {
  auto* event = scene.event<EventWithdrawRedemption>();
  if (!event) return;
  pay(scene, account(event->schedule.redeemer), stranger, event->redeem_coin);
  event->schedule.redeemer = to_string(stranger);
}

void merge_one_share_more(Scene& scene) {
  auto* event = scene.event<EventRequestRedemption>();
  if (!event) return;
  Integer& shares = event->schedule.redemption_amount.amount;
  if (shares == scene.messages<MsgRequestRedemption>().at(0)->amount.amount) return;
  shares = shares + Integer{1};
}

void fail_another_redemption(Scene& scene) {
  if (auto* event = scene.event<EventWithdrawRedemptionFailed>()) event->schedule.id += 100;
}

// Vouchers.

void announce_a_larger_voucher(Scene& scene) {
  auto* event = scene.event<EventSetVoucher>();
  if (event) event->voucher.amount = event->voucher.amount + Integer{1};
}

void give_a_voucher_to_a_stranger(Scene& scene) {
  if (scene.is_header()) return;
  for (auto& [key, amount] : scene.result.state.insurance_vouchers) key.address = stranger;
}

void withhold_a_payable_redemption(Scene& scene) {
  give_a_voucher_to_a_stranger(scene);
  for (Event* event : scene.events()) {
    if (auto* voucher = std::get_if<EventSetVoucher>(&event->body)) voucher->addr = stranger;
    if (auto* paid = std::get_if<EventWithdrawRedemption>(&event->body)) {
      paid->schedule.redeemer = to_string(stranger);
    }
  }
}

void pay_a_claim_to_a_stranger(Scene& scene) {
  const auto* event = scene.event<EventSetVoucher>();
  if (event) pay(scene, event->addr, stranger, {event->voucher.denom, 1});
}

void claim_for_a_stranger(Scene& scene) {
  for (auto* claim : scene.messages<MsgClaimVoucher>()) claim->sender = to_string(stranger);
}

void claim_what_is_not_there(Scene& scene) {
  claim_for_a_stranger(scene);
  if (auto* event = scene.event<EventSetVoucher>()) event->addr = stranger;
}

// Trades.

void divert_proceeds(Scene& scene) {
  const auto* sale = scene.event<EventBatchSpotExecution>();
  if (!sale || sale->is_buy) return;
  const TradeLog& trade = sale->trades.at(0);
  divert(scene, {trade.subaccount_id, "usdt"},
         trade.quantity * trade.price * Decimal{one_usdt / 2});
}

void name_another_relayer(Scene& scene) {
  auto* execution = scene.event<EventBatchSpotExecution>();
  if (execution) execution->trades.at(0).fee_recipient_address.fill('x');
}

/// The block's first trade that pays something out.
DerivativeTradeLog* first_payout(Scene& scene) {
  for (Event* event : scene.events()) {
    auto* execution = std::get_if<EventBatchDerivativeExecution>(&event->body);
    if (!execution) continue;
    for (DerivativeTradeLog& trade : execution->trades) {
      if (trade.payout > 0) return &trade;
    }
  }
  return nullptr;
}

void divert_a_payout(Scene& scene) {
  const DerivativeTradeLog* trade = first_payout(scene);
  if (!trade) return;
  const Bytes32& id = trade->subaccount_id.bytes;
  const Decimal amount = trade->payout * Decimal{one_usdt};
  if (id.back() != 0) return divert(scene, {trade->subaccount_id, "usdt"}, amount);
  pay(scene, {{id.begin(), id.begin() + 20}}, stranger, {"usdt", ref::to_integer(amount)});
}

void take_the_funds_share(Scene& scene) {
  auto* update = scene.event<EventInsuranceFundUpdate>();
  if (!update || !scene.event<EventLostFundsFromLiquidation>()) return;
  const InsuranceFund& old = scene.before.insurance_funds.at(update->fund.market_id);
  const Integer now =
      scene.edit(scene.result.state.insurance_funds, scene.before.insurance_funds, old.market_id)
          ->balance;
  pay(scene, account(insurance_module),
      account(scene.messages<MsgLiquidatePosition>().at(0)->sender),
      {old.deposit_denom, now - old.balance});
  scene.edit(scene.result.state.insurance_funds, scene.before.insurance_funds, old.market_id) = old;
  update->fund = old;
}

void misstate_a_debt(Scene& scene) {
  auto* lost = scene.event<EventLostFundsFromLiquidation>();
  if (lost && scene.event<EventInsuranceWithdraw>()) lost->lost_funds_from_order_cancels = 2;
}

void strike_off_the_white_knights(Scene& scene) {
  for (auto& [key, params] : scene.result.state.params) params->white_knight_liquidators.clear();
}

void reward_a_knight_without_an_order(Scene& scene) {
  for (auto& [key, params] : scene.result.state.params) {
    params->liquidator_reward_share_rate = params->white_knight_liquidator_reward_share_rate;
  }
}

void report_an_entry_as_failed(Scene& scene) {
  for (std::size_t index = 0; index < scene.result.txs.size(); ++index) {
    const auto* batch = std::get_if<MsgBatchLiquidatePositions>(&scene.block.txs[index].at(0).body);
    if (!batch || scene.result.txs[index].code != 0) continue;
    auto& results =
        std::get<BatchLiquidationResponse>(scene.result.txs[index].responses.at(0)).results;
    for (std::size_t entry = 0; entry < results.size(); ++entry) {
      if (!batch->liquidations[entry].order) results[entry].success = false;
    }
  }
}

void skim_a_fund(Scene& scene) {
  if (scene.is_header() || scene.result.state.insurance_funds.empty()) return;
  InsuranceFund& fund = scene.result.state.insurance_funds.front().second.value();
  fund.balance = fund.balance - Integer{1};
  pay(scene, account(insurance_module), stranger, {fund.deposit_denom, 1});
}

// Positions.

void add_margin(Scene& scene, const PositionKey& key, const Decimal& amount) {
  Position position = scene.edit(scene.result.state.positions, scene.before.positions, key).value();
  position.margin = position.margin + amount;
  scene.set_position(key, position);
}

void release(Scene& scene, const PositionKey& key, const Decimal& amount) {
  add_margin(scene, key, -amount);
  auto& balance =
      scene.edit(scene.result.state.market_balances, scene.before.market_balances, key.market);
  balance = balance.value_or(0) - amount * Decimal{one_usdt};
  credit(scene, {key.subaccount, "usdt"}, amount * Decimal{one_usdt});
}

void move_margin(Scene& scene) {
  const auto changed = scene.result.state.positions;
  if (scene.is_header() || changed.size() < 2) return;
  add_margin(scene, changed[0].first, "0.000001"_decimal);
  add_margin(scene, changed[1].first, "-0.000001"_decimal);
}

void move_funding(Scene& scene) {
  for (const auto& [key, position] : scene.result.state.positions) {
    if (!position || !scene.before.positions.contains(key)) continue;
    const Decimal& old_entry = scene.before.positions.at(key).cumulative_funding_entry;
    if (position->cumulative_funding_entry != old_entry) return move_margin(scene);
  }
}

void halve_a_margin(Scene& scene) {
  if (scene.is_header() || scene.result.state.positions.empty()) return;
  const auto [key, position] = scene.result.state.positions.front();
  release(scene, key, position->margin / 2);
}

void return_added_margin(Scene& scene) {
  if (scene.has_success() && !scene.messages<MsgIncreasePositionMargin>().empty())
    halve_a_margin(scene);
}

void release_more_margin(Scene& scene) {
  if (scene.has_success() && !scene.messages<MsgDecreasePositionMargin>().empty())
    halve_a_margin(scene);
}

void shift_an_entry_price(Scene& scene) {
  if (scene.is_header() || scene.result.state.positions.empty()) return;
  auto [key, position] = scene.result.state.positions.front();
  position->entry_price = position->entry_price + (position->isLong ? 1 : -1);
  position->margin = position->margin + position->quantity;
  scene.set_position(key, *position);
}

void pay_out_too_much(Scene& scene) {
  DerivativeTradeLog* trade = first_payout(scene);
  if (!trade) return;
  trade->payout = trade->payout + 1;
  release(scene, {scene.event<EventBatchDerivativeExecution>()->market_id, trade->subaccount_id},
          1);
}

void raise_the_maintenance_ratio(Scene& scene) {
  for (auto& [id, market] : scene.result.state.derivative_markets) {
    market->maintenance_margin_ratio = "0.9"_decimal;
  }
}

void raise_a_closing_fee(Scene& scene) {
  auto* settled = scene.event<EventSettledMarketBalance>();
  if (!settled) return;
  first_payout(scene)->fee = first_payout(scene)->fee + 1;
  settled->amount = settled->amount + one_usdt;
  scene.edit(scene.result.state.market_balances, scene.before.market_balances, settled->market_id) =
      settled->amount;
  credit(scene, {{parse_hex32(std::string(64, '1')).value()}, "usdt"}, one_usdt);
  scene.move_coins_to({account(exchange_module), "usdt"}, one_usdt);
}

}  // namespace

std::vector<Corruption> flows_corruptions() {
  const std::string balances = "balances_follow_flows";
  const std::string transfers = "transfer_events_match_messages";
  const std::string positions = "positions_follow_flows";
  const std::string payouts = "payouts_follow_positions";
  const std::string liquidations = "liquidations_settle_with_the_fund";
  const std::string funds = "funds_follow_flows";
  const std::string refused = "injective-1.20/voucher-for-a-refused-redemption";
  const std::string claimed = "injective-1.20/voucher-is-claimed";
  return {
      {balances, "deposits/deposit-and-withdraw", deposit_to_a_stranger},
      {balances, "deposits/deposit-and-withdraw", double_a_deposit},
      {balances, "deposits/deposit-and-withdraw", withdraw_to_a_stranger},
      {balances, "deposits/deposit-and-withdraw", halve_a_withdrawal},
      {balances, "deposits/transfers", halve_a_transfer},
      {balances, "random/spot-1", move_a_whole_balance},
      {balances, "random/perpetual-1", move_one_coin},
      {balances, "rewards/payout", reward_a_stranger},
      {balances, "environment/undelegation", keep_an_unbonding},
      {balances, "ladder-spot/10-maker-and-taker-fees", divert_proceeds},
      {balances, "ladder-perpetual/08-closing-a-position", divert_a_payout},
      {balances, "settlement/forced-at-mark", divert_a_payout},
      {balances, "binary-options/oracle-outcomes", divert_a_payout},
      {"whole_coins_return_to_the_bank", "deposits/deposit-and-withdraw",
       keep_a_coin_from_the_bank},
      {funds, "environment/community-pool", skim_the_community_pool},
      {funds, "environment/insurance-fund-creation", skim_a_fund},
      {transfers, "deposits/deposit-and-withdraw", deposit_to_a_stranger},
      {transfers, "deposits/deposit-and-withdraw", double_a_deposit},
      {transfers, "deposits/transfers", hide<EventSubaccountBalanceTransfer>},
      {transfers, "environment/insurance-underwrite-and-redeem", redeem_to_a_stranger},
      {"trades_name_their_parties", "spot/zero-notional", name_another_relayer},
      {liquidations, "liquidation/surplus-split", take_the_funds_share},
      {liquidations, "liquidation/shortfall-from-fund", misstate_a_debt},
      {positions, "ladder-perpetual/04-opening-positions", move_margin},
      {positions, "binary-options/margins-and-netting", move_margin},
      {positions, "derivative-matching/funding-reaches-positions", move_funding},
      {positions, "ladder-perpetual/04-opening-positions", halve_a_margin},
      {positions, "ladder-perpetual/20-adding-margin", return_added_margin},
      {positions, "derivative-orders/decrease-margin", release_more_margin},
      {positions, "ladder-perpetual/04-opening-positions", shift_an_entry_price},
      {payouts, "ladder-perpetual/07-reducing-a-position", pay_out_too_much},
      {payouts, "settlement/expiry-twap", raise_a_closing_fee},
      {transfers, "injective-1.20/b19-redemptions-merge", merge_one_share_more},
      {transfers, refused, fail_another_redemption},
      {funds, refused, announce_a_larger_voucher},
      {funds, refused, give_a_voucher_to_a_stranger},
      {funds, refused, withhold_a_payable_redemption},
      {funds, refused, hide<EventSetVoucher>},
      {funds, refused, hide<EventWithdrawRedemption>},
      {funds, claimed, hide<EventSetVoucher>},
      {funds, claimed, claim_for_a_stranger},
      {funds, claimed, claim_what_is_not_there},
      {balances, claimed, pay_a_claim_to_a_stranger},
      {liquidations, "injective-1.20/white-knights", strike_off_the_white_knights},
      {liquidations, "injective-1.20/white-knights", reward_a_knight_without_an_order},
      {liquidations, "injective-1.20/batch-liquidation", report_an_entry_as_failed},
      {payouts, "injective-1.20/b08-offset-counterparty-bears-a-loss", raise_the_maintenance_ratio},
  };
}

}  // namespace dexspec::invariants
