// Writes values that the solver chose as a trace, with what the solver predicts of its end.
#pragma once

#include <functional>

#include "spec/implementation.h"
#include "trace/reader.h"

namespace dexspec::proofs {

inline const Denom base_denom = "base";
inline const Denom quote_denom = "quote";

/// Owners 0 to 3 can sign on the real node. The last is rich, and runs the oracle.
inline constexpr int operator_owner = 3;
Address address_of(int owner);

struct Trader {
  int owner = 0;
  std::uint32_t index = 1;

  [[nodiscard]] std::string sender() const { return to_string(address_of(owner)); }
  [[nodiscard]] SubaccountId subaccount() const;
  [[nodiscard]] std::string id() const { return to_string(subaccount()); }
};

struct OrderTerms {
  OrderType type{};
  Decimal price;
  Decimal quantity;
  Decimal margin;
  std::string cid;
  int relayer = operator_owner;
};

/// A market with the default terms and the finest valid ticks. The perpetual has no fees.
SpotMarket spot_market(std::uint32_t decimals);
DerivativeMarket perpetual_market(std::uint32_t decimals);
MarketId spot_id();
MarketId perpetual_id();

Coin coins_of(const Denom& denom, const Decimal& whole_amount);
Message deposit_message(const Trader& trader, const Coin& amount);
Message spot_order(const Trader& trader, const OrderTerms& terms);
Message spot_market_order(const Trader& trader, const OrderTerms& terms);
Message derivative_order(const Trader& trader, const OrderTerms& terms);
/// For a price of at most 12 places.
Message mark_price_message(const Decimal& price);

using Reading = std::function<Decimal(const ObservedState&)>;

class Script {
 public:
  explicit Script(std::string about, std::string rules = {});

  void list(const SpotMarket& market);
  /// It funds hourly, from the genesis on.
  void list(const DerivativeMarket& market, const Decimal& funding_cap,
            const Decimal& interest_rate);
  /// Adds to a bank balance in the genesis.
  void give(int owner, const Coin& amount);
  /// Gives the coins, and adds a block that deposits them.
  void endow(const Trader& trader, const Coin& amount);
  void add_block(std::vector<Transaction> transactions,
                 std::chrono::seconds later = std::chrono::seconds{1});

  void predict(std::string what, const Decimal& value, Reading read);
  void predict_deposit(const SubaccountId& subaccount, const Denom& denom, const Deposit& deposit);
  void predict_bank(const Address& address, const Denom& denom, const Decimal& balance);

  struct Replay {
    trace::Trace trace;               ///< With the implementation's own results.
    std::vector<std::string> misses;  ///< One for each prediction that failed.
  };
  [[nodiscard]] Replay replay(Implementation& implementation) const;

 private:
  struct Prediction {
    std::string what;
    Decimal value;
    Reading read;
  };

  trace::Trace trace_;
  std::vector<Prediction> predictions_;
};

/// The row, or an empty record if there is none.
template <class Key, class Value>
Value row_of(const Rows<Key, Value>& table, const std::type_identity_t<Key>& key) {
  const auto row = table.find(key);
  return row == table.end() ? Value{} : row->second;
}

}  // namespace dexspec::proofs
