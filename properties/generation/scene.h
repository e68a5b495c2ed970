// Everything that a move can see and do while one block is being invented.
#pragma once

#include "properties/generation/amounts.h"
#include "properties/generation/profile.h"
#include "properties/generation/venue.h"

namespace dexspec::properties {

struct DerivativeListing {
  DerivativeMarket market;
  std::int64_t expiry = -1;  ///< As an insurance fund gives it: -1 for a perpetual.
};

/// What a generator carries from block to block, because no state shows it.
struct Notebook {
  std::uint64_t serial = 0;         ///< Makes tickers and client order ids unique.
  std::int64_t drift = 0;           ///< Rungs by which prices without an oracle have wandered.
  std::vector<Transaction> agenda;  ///< Opens the next block.
  std::map<Address, Decimal> stakes;
  std::set<std::int64_t> deadlines;  ///< Seconds at which something hidden falls due.
  std::set<MarketId> doomed;         ///< Their forced settlement has been proposed.
  Prices before_zero;                ///< What traders go by while a price is 0.
  // What the genesis has laid by for launches under a limited selection.
  std::vector<Denom> unlisted;
  std::vector<DerivativeListing> insured;
};

/// What every draw needs, in the genesis too.
struct Setting {
  Choices& choices;
  const Profile& profile;
  Notebook& notebook;
  std::int64_t now = 0;  ///< In seconds.

  /// Whether to aim at an exact threshold this time.
  bool edge() { return choices.percent(profile.edge_percent); }
  /// Whether to take a step towards a known fault this time.
  bool dare(std::uint64_t percent) { return profile.reckless && choices.percent(percent); }
  /// `value`, with up to a tenth added in arbitrary digits if the profile is fine.
  Decimal roughen(const Decimal& value);
  /// The length of about so many blocks.
  std::int64_t seconds_for(std::int64_t least_blocks, std::int64_t most_blocks);
  std::string fresh_name(std::string_view stem);

  const Account& any_account() { return accounts()[choices.below(profile.accounts)]; }
  /// One that the bank of some release refuses to pay.
  Address any_module();
  const Token& any_token() { return choices.among(tokens()); }
  SubaccountId trader_of(const Account& account);
  SubaccountId any_trader() { return trader_of(any_account()); }
  /// A subaccount that keeps its funds in a deposit.
  SubaccountId depositor_of(const Account& account);
};

/// An order of the block in the making, which the state does not show yet.
struct Placed {
  const Venue* venue = nullptr;
  SubaccountId trader;
  std::string cid;
  Side side{};
  OrderStyle style{};
  bool reduce_only = false;
};

struct Scene : Setting {
  Scene(const Setting& setting, const ObservedState& state, std::int64_t height);

  const ObservedState& state;
  std::int64_t height;
  Prices prices;  ///< With this block's relays.
  std::vector<Venue> venues;
  std::vector<Placed> placed;
  std::vector<Transaction> txs;

  /// Adds a transaction of one message.
  void send(Message message);
  /// The same, at the start of the next block.
  void send_later(Message message);
  /// Removes the transactions that the selection does not allow.
  void drop_unselected();
  /// Brings the venues' mark prices up to date with `prices`.
  void mark_venues();

  [[nodiscard]] const Params& params() const { return state.params.at({}); }
  [[nodiscard]] bool post_only_mode() const {
    return params().post_only_mode_height_threshold > height;
  }
  /// In chain units.
  [[nodiscard]] Decimal bank_balance(const Account& account, const Denom& denom) const;
  [[nodiscard]] Decimal spendable(const SubaccountId& trader, const Denom& denom) const;

  [[nodiscard]] std::size_t active_markets() const;
  /// One of the venues that fit, or null.
  const Venue* venue_where(bool (*fits)(const Venue&));
  /// An active venue, and now and then any other.
  const Venue* trading_venue();

  /// In one of the spellings that a message allows.
  std::string spell(const MarketId& market);
  std::string spell_own(const SubaccountId& trader);
};

/// One thing that a user might do. It sends any number of transactions, and none if it finds
/// nothing to act on.
struct Move {
  Area area{};
  std::uint64_t weight = 0;
  void (*make)(Scene&) = nullptr;
  /// The types of message that a limited selection may make it for.
  std::vector<std::string_view> sends;
  Release since = Release::v1_17;
};

template <class... Kinds>
std::vector<std::string_view> types() {
  return {Kinds::type...};
}

/// The types of the messages that can carry these proposals.
template <class... Proposals>
std::vector<std::string_view> carriers() {
  return types<MsgExecLegacyContent, AuthorityMessage<Proposals>...>();
}

std::vector<Move> funds_moves();
std::vector<Move> trading_moves();
std::vector<Move> risk_moves();
std::vector<Move> update_moves();
std::vector<Move> governance_moves();
std::vector<Move> incentive_moves();
std::vector<Move> price_moves();
std::vector<Move> screening_moves();
std::vector<Move> cross_margin_moves();
std::vector<Move> other_oracle_moves();
std::vector<Move> authz_moves();

/// Whether later moves count on it: an insurance fund, or in a careful chain a price.
bool must_stand_alone(const Profile& profile, const Message& message);

std::string upper_case(std::string text);

/// The value of a table that has at most one row, or a default one.
template <class Value>
const Value& whole(const Rows<Whole, Value>& table) {
  static const Value none{};
  return table.empty() ? none : table.begin()->second;
}

}  // namespace dexspec::properties
