// What a message asks for, in one shape for single messages and for the items of batches.
#pragma once

#include "invariants/refusals/kinds.h"
#include "spec/rule_set.h"

namespace dexspec::invariants::refusals {

/// A bank balance or a deposit.
using Purse = std::variant<BankKey, BalanceKey>;

struct Payment {
  Purse from;
  std::optional<Purse> to;
  Exact amount;
};

struct Placement {
  Product product{};
  bool is_market_order = false;
  bool is_liquidators = false;
  bool sheds_excess_margin = false;
  MarketId market;
  SubaccountId subaccount;
  const SubmittedOrderInfo* info = nullptr;
  OrderType type{};
  Decimal margin;
  std::optional<Decimal> trigger;
  std::int64_t expiration = 0;

  [[nodiscard]] Side side() const { return side_of(type); }
  [[nodiscard]] Decimal price() const { return info->price.or_zero(); }
  [[nodiscard]] Decimal quantity() const { return info->quantity.or_zero(); }
};

struct Cancellation {
  Product product{};
  MarketId market;
  SubaccountId subaccount;
  std::string_view hash;
  std::string_view cid;
  std::int32_t mask = 0;
};

struct CancellationOfAll {
  Product product{};
  PositionKey trader;
};

struct MarginChange {
  bool is_increase = false;
  PositionKey position;
  SubaccountId payer_or_payee;
  Decimal amount;
};

/// A liquidation, an emergency settlement or an offset.
struct Closure {
  enum class Way : std::uint8_t { liquidation, emergency, offset };
  Way way{};
  PositionKey position;
  std::optional<Placement> order;
  std::vector<SubaccountId> counterparties;  ///< Those that an offset lists.
};

struct Request {
  std::variant<Payment, Placement, Cancellation, CancellationOfAll, MarginChange, Closure> what;
  /// It can fail while its message succeeds.
  bool is_item = false;
  /// As the response has it: the code of a failed order, or 0 for any other failed item.
  std::optional<std::uint32_t> failure;
  std::optional<OrderHash> hash;  ///< Of an order that was accepted.
};

struct Reading {
  std::string_view sender_text;
  Address sender;                 ///< Empty if the text is no address.
  std::vector<Request> requests;  ///< In the order in which they run.
  /// How it names the subaccounts that must be the sender's.
  std::vector<std::string_view> own_subaccounts;

  /// A full id, or the sender's subaccount with this number.
  [[nodiscard]] SubaccountId subaccount(std::string_view text) const;
};

/// Remembers the addresses that it has read, since they are slow to parse.
class Reader {
 public:
  Reading read(const Message& message, const Response& response, const Params& params,
               const RuleSet& rules);

 private:
  std::map<std::string, Address, std::less<>> senders_;
};

}  // namespace dexspec::invariants::refusals
