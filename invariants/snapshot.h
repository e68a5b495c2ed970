// The state at one height, with the four kinds of market in one shape.
#pragma once

#include "invariants/exact.h"
#include "spec/state.h"

namespace dexspec::invariants {

enum class MarketKind : std::uint8_t { spot, perpetual, future, binary };

/// What the claims need of a market. A field that its kind lacks is empty or 0.
struct Market {
  MarketId id;
  MarketKind kind{};
  MarketStatus status{};
  Denom base;
  Denom quote;
  int base_decimals = 0;
  int quote_decimals = 0;
  Decimal maker_rate;
  Decimal taker_rate;
  Decimal relayer_share;
  Decimal quantity_tick;
  Decimal initial_margin_ratio;
  Decimal maintenance_margin_ratio;
  OracleType oracle_type{};
  std::string oracle_base;
  std::string oracle_quote;
  int oracle_scale = 0;

  [[nodiscard]] bool is_spot() const { return kind == MarketKind::spot; }
  /// A quote amount in chain units.
  [[nodiscard]] Exact on_chain(const Exact& amount) const { return amount.shifted(quote_decimals); }
  /// What one winning binary option pays.
  [[nodiscard]] Exact prize() const { return Exact{1}.shifted(oracle_scale); }
};

Market summarize(const MarketId& id, const SpotMarket& market);
Market summarize(const MarketId& id, const DerivativeMarket& market);
Market summarize(const MarketId& id, const BinaryOptionsMarket& market);

struct Snapshot : ObservedState {
  /// Every market that there has been. One whose record is deleted keeps its last terms.
  std::map<MarketId, Market> markets;

  void advance(const StateChanges& changes);
  /// The part of `advance` that keeps `markets`.
  void summarize_markets(const StateChanges& changes);
  [[nodiscard]] bool lists(const MarketId& market) const;
  [[nodiscard]] Decimal cumulative_funding(const MarketId& market) const;
  /// The position's quantity, negative for a short, and 0 if there is none.
  [[nodiscard]] Exact size(const PositionKey& key) const;
};

/// The row with this key, or null.
template <class Key, class Value>
const Value* find(const std::map<Key, Value>& rows, const Key& key) {
  const auto row = rows.find(key);
  return row == rows.end() ? nullptr : &row->second;
}

/// The row with this key, or else an empty one.
template <class Key, class Value>
const Value& row(const std::map<Key, Value>& rows, const Key& key) {
  static const Value empty{};
  const Value* const found = find(rows, key);
  return found ? *found : empty;
}

/// Neighbouring rows of a table.
template <class Iterator>
struct Slice {
  Iterator first;
  Iterator last;
  [[nodiscard]] Iterator begin() const { return first; }
  [[nodiscard]] Iterator end() const { return last; }
};

/// The orders or the positions of one market.
template <class Key, class Value>
auto rows_of(const std::map<Key, Value>& rows, const MarketId& market) {
  Key greatest{market};
  if constexpr (std::is_same_v<Key, OrderKey>) {
    greatest.side = Side::sell;
    greatest.hash.bytes.fill(0xff);
  } else {
    greatest.subaccount.bytes.fill(0xff);
  }
  return Slice<decltype(rows.begin())>{rows.lower_bound(Key{market}), rows.upper_bound(greatest)};
}

/// `quantity` for a long or a buy, and its negative otherwise.
Exact directed(bool is_long, const Exact& quantity);

/// Whether this is the denom of an insurance fund's shares: `share1`, `share2` and so on.
bool is_share(std::string_view denom);

Address address_of(const Bytes20& bytes);
SubaccountId default_subaccount(const Address& owner);
/// Collects the protocol's share of every fee.
const SubaccountId& auction_subaccount();

/// The accounts whose coins some other record accounts for.
struct Modules {
  Address exchange;
  Address insurance;
  Address distribution;
  Address rewards;  ///< The zero address.
  Address governance;
  Address unbonding;
};
const Modules& modules();

}  // namespace dexspec::invariants
