// The moves that shift coins between the bank, deposits, insurance funds and the community pool.
#include <algorithm>

#include "properties/generation/listings.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

/// A small part of `funds`, a few chain units, or just about all of it.
Coin draw_part(Scene& scene, const Denom& denom, const Decimal& funds) {
  if (scene.choices.one_in(3) && scene.edge()) {
    return {denom, whole_part(draw_around(scene.choices, funds, 1))};
  }
  if (scene.choices.one_in(5)) return {denom, scene.choices.between(1, 3)};
  return {denom, whole_part(draw_below(scene.choices, percent_of(funds, 20)) + Decimal{1})};
}

Coin draw_from_bank(Scene& scene, const Account& account) {
  const Denom& denom = scene.any_token().denom;
  return draw_part(scene, denom, scene.bank_balance(account, denom));
}

Coin draw_from_deposit(Scene& scene, const SubaccountId& source) {
  const Denom& denom = scene.any_token().denom;
  return draw_part(scene, denom, scene.spendable(source, denom));
}

/// Now and then the default subaccount, which only some rule sets allow.
SubaccountId draw_depositor(Scene& scene, const Account& account) {
  const bool allowed = scene.profile.rules.ordinary_default_subaccount;
  if (scene.choices.one_in(allowed ? 3 : 30)) return subaccount_of(account, 0);
  return scene.depositor_of(account);
}

void deposit(Scene& scene) {
  const Account& sender = scene.any_account();
  const std::string target = scene.choices.one_in(4)
                                 ? to_string(draw_depositor(scene, scene.any_account()))
                                 : scene.spell_own(draw_depositor(scene, sender));
  scene.send(MsgDeposit{sender.text, target, draw_from_bank(scene, sender)});
}

void withdraw(Scene& scene) {
  const Account& sender = scene.any_account();
  const SubaccountId source = draw_depositor(scene, sender);
  scene.send(MsgWithdraw{sender.text, scene.spell_own(source), draw_from_deposit(scene, source)});
}

void transfer(Scene& scene) {
  const Account& sender = scene.any_account();
  const SubaccountId source = draw_depositor(scene, sender);
  scene.send(MsgSubaccountTransfer{sender.text, scene.spell_own(source),
                                   scene.spell_own(draw_depositor(scene, sender)),
                                   draw_from_deposit(scene, source)});
}

void transfer_out(Scene& scene) {
  const Account& sender = scene.any_account();
  const SubaccountId source = draw_depositor(scene, sender);
  SubaccountId target = scene.any_trader();
  if (scene.dare(5)) target = subaccount_of({.address = well_known(blocked_addresses[0])}, 0);
  if (scene.profile.rules.refused_sweep_stays && scene.choices.one_in(5)) {
    target = subaccount_of({.address = scene.any_module()}, 0);
  }
  if (scene.profile.is_from(Release::v1_18) && scene.choices.one_in(5)) target = source;
  scene.send(MsgExternalTransfer{sender.text, scene.spell_own(source), to_string(target),
                                 draw_from_deposit(scene, source)});
}

void send_coins(Scene& scene) {
  const Account& sender = scene.any_account();
  const std::string recipient = scene.choices.one_in(scene.profile.is_from(Release::v1_18) ? 2 : 10)
                                    ? to_string(scene.any_module())
                                    : scene.any_account().text;
  MsgSend message{sender.text, recipient, {draw_from_bank(scene, sender)}};
  const Coin second = draw_from_bank(scene, sender);
  if (second.denom > message.amount[0].denom || scene.edge()) message.amount.push_back(second);
  scene.send(std::move(message));
}

void fund_community_pool(Scene& scene) {
  const Account& sender = scene.any_account();
  scene.send(MsgFundCommunityPool{{draw_from_bank(scene, sender)}, sender.text});
}

void reclaim_locked_funds(Scene& scene) {
  if (scene.choices.one_in(4)) {
    scene.send(MsgReclaimLockedFunds{.sender = scene.any_account().text});
  }
}

/// For a market that may never be launched.
void insure(Scene& scene) {
  if (scene.choices.one_in(4)) return scene.send(draw_fund(scene, draw_binary_market(scene)));
  const bool perpetual = !scene.choices.one_in(3);
  scene.send(draw_fund(scene, draw_derivative_market(scene, scene.prices, perpetual)));
}

void underwrite(Scene& scene) {
  if (scene.state.insurance_funds.empty()) return;
  const auto& [market, fund] = scene.choices.among(scene.state.insurance_funds);
  const Decimal dollars = draw_decimal(scene.choices, {"10", "0.000003", "333.333333", "7000"});
  const Integer amount = chain_units(token_of(fund.deposit_denom), scene.roughen(dollars));
  scene.send(
      MsgUnderwrite{scene.any_account().text, scene.spell(market), {fund.deposit_denom, amount}});
}

void redeem(Scene& scene) {
  if (scene.state.insurance_funds.empty()) return;
  const auto& [market, fund] = scene.choices.among(scene.state.insurance_funds);
  const Denom& share = fund.insurance_pool_token_denom;
  const Account* holder = &scene.any_account();
  for (const Account& account : accounts()) {
    if (scene.bank_balance(*holder, share).is_zero()) holder = &account;
  }
  const Decimal shares = scene.bank_balance(*holder, share);
  if (shares.is_zero()) return;
  // The releases disagree on a fund that has only the module's shares left.
  const std::uint64_t odds_of_all = scene.profile.is_from(Release::v1_18) ? 2 : 4;
  const Coin amount = scene.choices.one_in(odds_of_all) ? Coin{share, whole_part(shares)}
                                                        : draw_part(scene, share, shares);
  scene.send(MsgRequestRedemption{holder->text, scene.spell(market), amount});
  scene.notebook.deadlines.insert(
      scene.now +
      std::chrono::floor<std::chrono::seconds>(fund.redemption_notice_period_duration).count());
}

void call_contract(Scene& scene) {
  Choices& choices = scene.choices;
  scene.send(MsgPrivilegedExecuteContract{
      scene.any_account().text,
      choices.among<std::string>({"", "1.5usdt, 2atom", "0", "0usdt", "1nosuch"}),
      scene.any_account().text,
      choices.among<std::string>(
          {R"({"name":"trade","args":{}})", R"({"Name":"a","origin":"b"})", "{}", "[]"})});
}

void claim_voucher(Scene& scene) {
  if (scene.choices.one_in(8)) {
    const Account& sender = scene.any_account();
    return scene.send(MsgClaimVoucher{sender.text, scene.any_token().denom});
  }
  if (scene.state.insurance_vouchers.empty()) return;
  const auto& [owner, denom] = scene.choices.among(scene.state.insurance_vouchers).first;
  for (const Account& account : accounts()) {
    if (account.address == owner) scene.send(MsgClaimVoucher{account.text, denom});
  }
}

}  // namespace

std::vector<Move> funds_moves() {
  return {
      {Area::trading, 3, deposit, {}},
      {Area::accounts, 8, deposit, types<MsgDeposit>()},
      {Area::accounts, 8, withdraw, types<MsgWithdraw>()},
      {Area::accounts, 5, transfer, types<MsgSubaccountTransfer>()},
      {Area::accounts, 5, transfer_out, types<MsgExternalTransfer>()},
      {Area::accounts, 3, send_coins, types<MsgSend>()},
      {Area::accounts, 1, fund_community_pool, types<MsgFundCommunityPool>()},
      {Area::accounts, 1, reclaim_locked_funds, types<MsgReclaimLockedFunds>()},
      {Area::accounts, 1, call_contract, types<MsgPrivilegedExecuteContract>()},
      {Area::insurance, 5, underwrite, types<MsgUnderwrite>()},
      {Area::insurance, 5, redeem, types<MsgRequestRedemption>()},
      {Area::on_request, 1, insure, types<MsgCreateInsuranceFund>()},
      {Area::insurance, 2, claim_voucher, types<MsgClaimVoucher>(), Release::v1_20},
  };
}

}  // namespace dexspec::properties
