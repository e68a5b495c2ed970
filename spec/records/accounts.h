// What a subaccount holds.
#pragma once

#include "spec/record.h"

namespace dexspec {

/// In chain units. Open orders hold the difference between the two balances.
struct Deposit {
  Decimal available_balance;
  Decimal total_balance;
};
BOOST_DESCRIBE_STRUCT(Deposit, (), (available_balance, total_balance))

/// In human units.
struct Position {
  bool isLong = false;
  Decimal quantity;
  Decimal entry_price;
  Decimal margin;
  Decimal cumulative_funding_entry;
};
BOOST_DESCRIBE_STRUCT(Position, (),
                      (isLong, quantity, entry_price, margin, cumulative_funding_entry))

/// What one trade does to a position.
struct PositionDelta {
  bool is_long = false;
  Decimal execution_quantity;
  Decimal execution_margin;
  Decimal execution_price;
};
BOOST_DESCRIBE_STRUCT(PositionDelta, (),
                      (is_long, execution_quantity, execution_margin, execution_price))

struct SubaccountTradeNonce {
  std::uint32_t nonce = 0;
};
BOOST_DESCRIBE_STRUCT(SubaccountTradeNonce, (), (nonce))

enum class RiskMode : std::int32_t {
  RISK_MODE_UNSPECIFIED,
  RISK_MODE_ISOLATED,
  RISK_MODE_CROSS,
  RISK_MODE_PORTFOLIO
};
BOOST_DESCRIBE_ENUM(RiskMode, RISK_MODE_UNSPECIFIED, RISK_MODE_ISOLATED, RISK_MODE_CROSS,
                    RISK_MODE_PORTFOLIO)

enum class ReservationPolicy : std::int32_t {
  RESERVATION_POLICY_UNSPECIFIED,
  RESERVATION_POLICY_FULL_HOLD,
  RESERVATION_POLICY_PARTIAL_HOLD,
  RESERVATION_POLICY_NO_HOLD
};
BOOST_DESCRIBE_ENUM(ReservationPolicy, RESERVATION_POLICY_UNSPECIFIED, RESERVATION_POLICY_FULL_HOLD,
                    RESERVATION_POLICY_PARTIAL_HOLD, RESERVATION_POLICY_NO_HOLD)

/// A subaccount without one is isolated, with a full hold. Cross margin is out of scope.
struct SubaccountRiskProfile {
  RiskMode mode{};
  ReservationPolicy reservation_policy{};
  std::string credit_line_id;
};
BOOST_DESCRIBE_STRUCT(SubaccountRiskProfile, (), (mode, reservation_policy, credit_line_id))

}  // namespace dexspec
