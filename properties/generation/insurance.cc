// The insurance module's part of a genesis: funds, pending redemptions and vouchers.
#include "properties/generation/genesis.h"
#include "properties/generation/listings.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

/// Of the shares that a fund starts with.
constexpr std::int64_t percent = 10'000'000'000'000'000;

RedemptionSchedule draw_redemption(Setting& setting, const Address& redeemer, const Coin& shares,
                                   InsuranceGenesis& insurance) {
  const std::int64_t due = setting.now + setting.seconds_for(1, 15);
  setting.notebook.deadlines.insert(due);
  return {insurance.next_redemption_schedule_id++, insurance.insurance_funds.back().market_id,
          to_string(redeemer), Time{std::chrono::seconds{due}}, shares};
}

/// For the last fund. As after a request, the module holds the shares.
void add_redemption(Setting& setting, const Address& redeemer, Genesis& genesis) {
  InsuranceGenesis& insurance = genesis.insurance;
  const Coin shares{insurance.insurance_funds.back().insurance_pool_token_denom,
                    setting.choices.between(1, 5 * percent)};
  Integer& given = genesis.bank[operator_account().address][shares.denom];
  Integer& held = genesis.bank[well_known(insurance_module)][shares.denom];
  given = given - shares.amount;
  held = held + shares.amount;
  insurance.redemption_schedule.push_back(draw_redemption(setting, redeemer, shares, insurance));
}

/// Of shares that the module does not hold, and so cannot burn.
RedemptionSchedule draw_hollow_redemption(Setting& setting, InsuranceGenesis& insurance) {
  const Denom& current = insurance.insurance_funds.back().insurance_pool_token_denom;
  const Coin shares{setting.choices.one_in(3) ? "share0" : current, 90 * percent};
  const Address redeemer = setting.any_account().address;
  return draw_redemption(setting, redeemer, shares, insurance);
}

void add_failures(Setting& setting, InsuranceGenesis& insurance) {
  if (setting.choices.one_in(3)) {
    insurance.failed_redemption_schedules.push_back({insurance.next_failed_redemption_schedule_id++,
                                                     draw_hollow_redemption(setting, insurance),
                                                     "insufficient funds"});
  }
  for (auto count = setting.choices.between(0, 2); count > 0; --count) {
    insurance.redemption_schedule.push_back(draw_hollow_redemption(setting, insurance));
  }
}

}  // namespace

void add_fund(const MarketId& market, const MsgCreateInsuranceFund& terms, Genesis& genesis) {
  InsuranceGenesis& insurance = genesis.insurance;
  const Denom share = "share" + std::to_string(insurance.next_share_denom_id++);
  insurance.insurance_funds.push_back(
      {terms.quote_denom, share, insurance.params.default_redemption_notice_period_duration,
       terms.initial_deposit.amount, 100 * percent, market, terms.ticker, terms.oracle_base,
       terms.oracle_quote, terms.oracle_type, terms.expiry});
  auto& held = genesis.bank[well_known(insurance_module)];
  held[terms.quote_denom] = held[terms.quote_denom] + terms.initial_deposit.amount;
  held[share] = percent;
  for (const Account& account : accounts().first(3)) {
    genesis.bank[account.address][share] = 33 * percent;
  }
}

void add_vouchers(Setting& setting, const Denom& denom, Genesis& genesis) {
  Integer& held = genesis.bank[well_known(insurance_module)][denom];
  for (const Account& account : accounts().first(setting.profile.accounts)) {
    const Integer owed = setting.choices.between(1, 5'000'000);
    genesis.insurance.vouchers.push_back({account.address, {denom, owed}});
    held = held + owed;
  }
}

void import_insurance(Setting& setting, const Prices& prices, Genesis& genesis) {
  const DerivativeListing listing = draw_derivative_market(setting, prices, true);
  add_fund(listing.market.market_id, draw_fund(setting, listing), genesis);
  const Address module = setting.any_module();
  for (auto count = setting.choices.between(2, 4); count > 0; --count) {
    add_redemption(setting, setting.choices.one_in(3) ? setting.any_account().address : module,
                   genesis);
  }
  if (!setting.profile.is_from(Release::v1_20)) return;
  add_failures(setting, genesis.insurance);
  add_vouchers(setting, setting.any_token().denom, genesis);
}

}  // namespace dexspec::properties
