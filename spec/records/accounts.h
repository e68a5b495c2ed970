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

}  // namespace dexspec
