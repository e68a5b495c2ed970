// What a block's messages and events say happened in it, sorted by subject. It points into the
// block and its result.
#pragma once

#include <boost/mp11/algorithm.hpp>
#include <list>
#include <set>

#include "invariants/snapshot.h"
#include "spec/block.h"

namespace dexspec::invariants {

Side side_of(OrderType type);

/// An order as it was placed. A spot order has no margin.
struct Order {
  MarketId market;
  Side side{};
  Decimal price;
  Decimal quantity;
  Decimal margin;
};

/// From an order of any kind, submitted or stored.
template <class Record>
Order summarize_order(const MarketId& market, const Record& order) {
  Order summary{.market = market,
                .side = side_of(order.order_type),
                .price = order.order_info.price.or_zero(),
                .quantity = order.order_info.quantity.or_zero()};
  if constexpr (requires { order.margin; }) summary.margin = order.margin.or_zero();
  return summary;
}

/// An event about one order, other than a trade.
struct Notice {
  enum class What : std::uint8_t { rested, cancelled, other };
  What what{};  ///< `other` for a conditional order and for the unfilled part of a market order.
  OrderHash hash;
  SubaccountId subaccount;
  Order order;
  Decimal fillable;
};

inline bool is_auction(ExecutionType type) {
  return type == ExecutionType::LimitMatchRestingOrder || type == ExecutionType::LimitMatchNewOrder;
}

/// One order's part in a match.
struct Fill {
  ExecutionType type{};
  Side side{};
  SubaccountId subaccount;
  OrderHash hash;
  Bytes20 fee_recipient{};
  Exact quantity;
  Exact price;
  Exact fee;
  Exact margin;
  Exact payout;
  Exact pnl;
  bool is_liquidation = false;  ///< The position's owner is being liquidated or offset.
  std::optional<Order> order;   ///< Absent if the exchange made the order, or nothing names it.
  bool is_explained = false;    ///< A message or the book accounts for the order.
  Exact size_before;            ///< The position that the fill met, negative for a short.

  [[nodiscard]] bool is_maker() const {
    return type == ExecutionType::LimitFill || type == ExecutionType::LimitMatchRestingOrder;
  }
  /// Whether some of it opens or grows a position.
  [[nodiscard]] bool opens() const;
};

/// Fills that face each other: one side's market orders and their makers, an auction, or an offset.
struct Match {
  const Market* market = nullptr;
  std::optional<std::size_t> transaction;  ///< Absent at the end of the block.
  std::vector<Fill> fills;                 ///< In the order in which they reach the positions.
  bool is_liquidation = false;
  // What came with a liquidation or an offset, in chain units.
  Exact paid_to_fund;
  Exact drawn_from_fund;
  const EventLostFundsFromLiquidation* lost = nullptr;
};

struct Settlement {
  std::optional<Exact> balance_left;  ///< The market balance after it, in chain units.
  const EventDerivativeMarketPaused* deficit = nullptr;  ///< Null for a refund with a surplus.
  bool cuts_margins = false;                             ///< A haircut beyond the profits.
  std::optional<Exact> surplus_to_fund;                  ///< In chain units.
  std::map<SubaccountId, const DerivativeTradeLog*> closings;
};

/// A delegation, or a list of grants.
struct StakeAction {
  Address account;
  Exact delegated;
  const std::vector<GrantAuthorization>* grants = nullptr;
};

/// A transaction of one order, refused because its side of the book is full.
struct FullSide {
  PositionKey trader;
  Side side{};
};

/// A message that took effect. A batch liquidation is followed by a `MsgLiquidatePosition` for each
/// entry that its response calls a success.
struct Deed {
  const Message& message;
  const Response& response;     ///< Empty for a proposal's message, and where a result lacks it.
  std::size_t transaction = 0;  ///< For a proposal's message, the number of transactions.
  std::optional<std::uint64_t> proposal;

  /// Null for a message of another kind.
  template <class Kind>
  [[nodiscard]] const Kind* as() const {
    return std::get_if<Kind>(&message.body);
  }

  /// The proposal of this kind that it carries, in either wrapper but not in a batch, or null.
  template <class Proposal>
  [[nodiscard]] const Proposal* carried() const {
    if (const auto* legacy = as<MsgExecLegacyContent>()) {
      return legacy->content ? std::get_if<Proposal>(&*legacy->content) : nullptr;
    }
    if constexpr (boost::mp11::mp_contains<Message::Body, AuthorityMessage<Proposal>>::value) {
      const auto* wrapper = as<AuthorityMessage<Proposal>>();
      if (wrapper && wrapper->proposal) return &*wrapper->proposal;
    }
    return nullptr;
  }
};

struct Activity {
  // From the messages that took effect.
  std::vector<Deed>
      deeds;  ///< In order: the transactions', then those of the proposals that passed.
  std::list<Message> batch_entries;   ///< Those that succeeded, each as a message of its own.
  std::map<OrderHash, Order> placed;  ///< Triggered orders included.
  std::map<std::size_t, std::vector<Order>> liquidators_orders;  ///< By transaction.
  std::map<BankKey, Exact> payments;  ///< Bank sends, community pool spending and rewards.
  std::vector<std::string_view> senders;
  std::vector<StakeAction> stake_actions;
  std::vector<const Params*> new_params;
  std::vector<FullSide> full_sides;
  bool any_transaction_succeeded = false;
  bool any_proposal_passed = false;

  // From the events.
  std::multimap<MarketId, Market> announced;     ///< Each launch and update, in order.
  std::multimap<MarketId, Market> new_statuses;  ///< Each `EventDerivativeMarketUpdate`, in order.
  std::set<MarketId> closed_early;               ///< No longer active when the transactions began.
  std::set<MarketId> unknown_markets;            ///< They have trades, but no record.
  std::vector<Notice> notices;
  std::vector<Match> matches;
  std::map<PositionKey, Exact> sizes;  ///< Of each position that traded, after its last fill.
  std::map<MarketId, Settlement> settlements;
  std::map<MarketId, std::int64_t> draws;  ///< How often the market drew on its insurance fund.
  std::map<Denom, Exact> shares_issued;    ///< The last announced total of each share denom.
  std::map<Denom, Exact> auction_transfers;
  std::vector<const EventPerpetualMarketFundingUpdate*> fundings;  ///< The hourly ones.
  std::vector<const AccountRewards*> rewards;
  std::map<BalanceKey, const Deposit*> deposit_updates;
  std::map<PositionKey, const Position*> position_updates;
  std::vector<const OrderbookUpdate*> book_updates;
  bool anything_was_due = false;  ///< There is an event besides those three kinds of update.

  /// The terms on which a market traded in this block. Updates of fees and decimals follow all
  /// matching, so they are the earliest ones. Null for a market that does not exist.
  [[nodiscard]] const Market* terms(const MarketId& market, const Snapshot& before) const;

  /// Whether the account's default subaccount was written, which can pass coins on to its bank
  /// balance without an event of their own.
  [[nodiscard]] bool sweeps_to(const BankKey& account) const;
};

/// The messages of the proposals that wait for their vote, by id.
using PendingProposals = std::map<std::uint64_t, std::vector<Message>>;
/// Adds those that a block submitted, and drops those that ended in it.
void keep_proposals(PendingProposals& pending, const Block& block, const BlockResult& result);

/// The three steps that fill an `Activity`, in the order in which they must run.
void read_messages(Activity& activity, const Block& block, const BlockResult& result,
                   const PendingProposals& pending);
void read_events(Activity& activity, const BlockResult& result, const Snapshot& before);
void trace_fills(Activity& activity, const Snapshot& before);

}  // namespace dexspec::invariants
