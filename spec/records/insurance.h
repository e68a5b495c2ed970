// The funds that cover a derivative market's losses.
#pragma once

#include "spec/records/oracle.h"

namespace dexspec {

/// `expiry` is -1 for a perpetual market and -2 for binary options.
struct InsuranceFund {
  Denom deposit_denom;
  Denom insurance_pool_token_denom;
  Duration redemption_notice_period_duration{};
  Integer balance;
  Integer total_share;
  MarketId market_id;
  std::string market_ticker;
  std::string oracle_base;
  std::string oracle_quote;
  OracleType oracle_type{};
  std::int64_t expiry = 0;
};
BOOST_DESCRIBE_STRUCT(InsuranceFund, (),
                      (deposit_denom, insurance_pool_token_denom, redemption_notice_period_duration,
                       balance, total_share, market_id, market_ticker, oracle_base, oracle_quote,
                       oracle_type, expiry))

/// Shares handed in and waiting out the notice period.
struct RedemptionSchedule {
  std::uint64_t id = 0;
  MarketId marketId;
  std::string redeemer;
  Time claimable_redemption_time{};
  Coin redemption_amount;
};
BOOST_DESCRIBE_STRUCT(RedemptionSchedule, (),
                      (id, marketId, redeemer, claimable_redemption_time, redemption_amount))

/// A redemption whose shares could not be burned.
struct FailedRedemptionSchedule {
  std::uint64_t id = 0;
  RedemptionSchedule schedule;
  std::string err;
};
BOOST_DESCRIBE_STRUCT(FailedRedemptionSchedule, (), (id, schedule, err))

/// Coins that the insurance module owes, since the bank would not deliver them.
struct AddressVoucher {
  Address address;
  Coin voucher;
};
BOOST_DESCRIBE_STRUCT(AddressVoucher, (), (address, voucher))

}  // namespace dexspec
