// An order of any kind, and the ways in which orders are sorted.
#pragma once

#include <boost/intrusive/list.hpp>
#include <boost/intrusive/set.hpp>
#include <string_view>

#include "engine/accounts/accounts.h"
#include "spec/records/orders.h"

namespace dexspec::engine {

struct PriceLevel;
struct Trader;

/// A client order id, held in place.
class Cid {
 public:
  static constexpr std::size_t longest = 36;

  Cid() = default;
  /// `text` must not be longer than `longest`.
  explicit Cid(std::string_view text) : size_{static_cast<std::uint8_t>(text.size())} {
    text.copy(bytes_.data(), longest);
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::string_view view() const { return {bytes_.data(), size_}; }
  [[nodiscard]] std::string text() const { return std::string{view()}; }
  friend bool operator==(const Cid&, const Cid&) = default;

 private:
  std::array<char, longest> bytes_{};
  std::uint8_t size_ = 0;
};

enum class Place : std::uint8_t {
  nowhere,      ///< Not yet placed, or gone. Its memory is used again after the block.
  incoming,     ///< A limit order that waits for this block's auction.
  pending,      ///< A market order that waits for the end of this block.
  resting,      ///< In the book.
  conditional,  ///< It waits for its trigger price.
  vanished,     ///< It missed its auction; the reduce-only rules still count it.
};

/// Trees and lists link their members in place, so that they allocate nothing.
using Unchecked = boost::intrusive::link_mode<boost::intrusive::normal_link>;
using Unsized = boost::intrusive::constant_time_size<false>;
using TreeLink = boost::intrusive::set_base_hook<boost::intrusive::optimize_size<true>, Unchecked>;
using ListLink = boost::intrusive::list_base_hook<Unchecked>;

template <class Member, class Before>
using Tree = boost::intrusive::multiset<Member, boost::intrusive::compare<Before>, Unsized>;
template <class Member>
using List = boost::intrusive::list<Member, Unsized>;

/// Amounts are in human units. It is in a tree of its market and in a list of its trader.
struct Order : TreeLink, ListLink {
  OrderHash hash;
  Trader* trader = nullptr;
  PriceLevel* level = nullptr;  ///< While it rests.
  Place place = Place::nowhere;
  bool is_spot = false;
  bool is_buy = false;
  bool is_market = false;
  bool awaits_rise = false;  ///< Of a conditional order.
  bool stray = false;        ///< Back in the book after its cancellation: its owner cannot find it.
  bool listed = false;       ///< Among the orders that this block has changed.
  bool shown = false;        ///< The state after the last block has it among the resting orders.
  OrderType type{};
  Dec price;
  Dec quantity;
  Dec fillable;
  Dec margin;
  const Party* recipient = nullptr;
  std::int64_t expiration_block = 0;
  Cid cid;
  std::optional<Dec> trigger;
  Dec hold;  ///< What a market order was charged.

  // The hash covers these, as they were spelled.
  const Digest* market_digest = nullptr;
  const Digest* recipient_digest = nullptr;
  std::optional<std::uint32_t> hashed_nonce;  ///< The nonce for which `hash` is right.

  [[nodiscard]] bool is_reduce_only() const { return margin.is_zero(); }
};

inline bool is_post_only(OrderType type) {
  return type == OrderType::BUY_PO || type == OrderType::SELL_PO;
}

inline bool is_atomic(OrderType type) {
  return type == OrderType::BUY_ATOMIC || type == OrderType::SELL_ATOMIC;
}

inline bool is_conditional(OrderType type) {
  return type >= OrderType::STOP_BUY && type <= OrderType::TAKE_SELL;
}

inline bool is_buy(OrderType type) { return static_cast<std::int32_t>(type) % 2 == 1; }

/// The first eight bytes of a hash, which nearly always decide its order.
inline std::uint64_t leading_word(const OrderHash& hash) {
  std::uint64_t word = 0;
  std::memcpy(&word, hash.bytes.data(), sizeof word);
  return __builtin_bswap64(word);
}

inline bool hash_below(const OrderHash& left, const OrderHash& right) {
  const std::uint64_t one = leading_word(left), two = leading_word(right);
  return one != two ? one < two : left < right;
}

/// `price_below` for prices of more than two words.
bool large_price_below(const Dec& left, const Dec& right);

/// The order of prices in the node's keys: by value, except that 10^32 sorts just below 10^31 + 1.
inline bool price_below(const Dec& left, const Dec& right) {
  if (!Dec::Math::fits<2>(left.raw()) || !Dec::Math::fits<2>(right.raw())) [[unlikely]] {
    return large_price_below(left, right);
  }
  const auto low = [](const Dec& price) {
    return NativeMachine::DoubleWord{price.raw()[1]} << 64 | price.raw()[0];
  };
  return low(left) < low(right);
}

struct ByHash {
  bool operator()(const Order& left, const Order& right) const {
    return hash_below(left.hash, right.hash);
  }
};

struct ByTrigger {
  bool operator()(const Order& left, const Order& right) const {
    return left.trigger == right.trigger ? hash_below(left.hash, right.hash)
                                         : price_below(*left.trigger, *right.trigger);
  }
};

using Orders = std::vector<Order*>;

}  // namespace dexspec::engine
