// What is known of the state at one moment of a block: the state before the block, moved on by the
// requests that succeeded and by the events so far.
#pragma once

#include "invariants/refusals/book.h"
#include "invariants/refusals/purses.h"

namespace dexspec::invariants::refusals {

struct Terms : Market {
  Product product{};
  Truth is_active{};  ///< A pause need not have an event.
  Decimal price_tick;
  Decimal min_notional;
  Decimal reduce_margin_ratio;
  std::string admin;
  std::uint32_t admin_permissions = 0;
  std::optional<Decimal> cap;
};

template <class Record>
Terms terms_of(const MarketId& id, const Record& record) {
  Terms terms{summarize(id, record)};
  terms.product = terms.is_spot()                    ? Product::spot
                  : terms.kind == MarketKind::binary ? Product::binary
                                                     : Product::derivative;
  terms.is_active = known(record.status == MarketStatus::Active);
  terms.price_tick = record.min_price_tick_size;
  terms.min_notional = record.min_notional;
  terms.admin = record.admin;
  terms.admin_permissions = record.admin_permissions;
  if constexpr (requires { record.reduce_margin_ratio; }) {
    terms.reduce_margin_ratio = record.reduce_margin_ratio;
  }
  if constexpr (requires { record.open_notional_cap; }) {
    if (record.open_notional_cap.capped) terms.cap = record.open_notional_cap.capped->value;
  }
  return terms;
}

struct Holding {
  Exact size;  ///< Negative for a short.
  Exact entry_price;
  Exact margin;             ///< After funding.
  bool has_traded = false;  ///< In this block. Only its size is then known.

  [[nodiscard]] bool is_closed_by(Side side) const {
    return size.sign() == (side == Side::buy ? -1 : 1);
  }
  [[nodiscard]] Exact equity_at(const Exact& price) const {
    return margin + size * (price - entry_price);
  }
};

class Moment {
 public:
  /// The moment after the start of the block.
  Moment(const Step& step, Book& book, bool is_post_only_mode);

  // In moment.cc.
  const Terms* market(const MarketId& id);
  /// Null for a market of another product too.
  const Terms* market(const MarketId& id, Product product);
  const std::optional<Exact>& mark(const Terms& terms);
  Holding& holding(const PositionKey& key);
  [[nodiscard]] const Params& params() const { return *params_; }
  [[nodiscard]] Truth is_post_only_mode() const { return known(is_post_only_mode_); }
  /// Whether a perpetual or a future waits for its settlement.
  Truth is_scheduled(const MarketId& market);
  /// 0 if there is none.
  Exact& voucher(const BankKey& key);
  [[nodiscard]] Exact atomic_rate(const Terms& terms) const;
  /// Whether an order of the book may be gone, or out of its owner's reach.
  [[nodiscard]] bool is_in_doubt(const OrderId& id) const;
  [[nodiscard]] bool has_sent_market_order(const PositionKey& trader) const;
  [[nodiscard]] bool has_traded(const MarketId& market) const { return traded_.contains(market); }
  /// Whether an earlier step of this transaction did what only its events will tell.
  [[nodiscard]] bool is_blind() const { return is_blind_ || is_blind_for_good_; }
  /// Whether this transaction placed an order whose hash no response gives.
  [[nodiscard]] bool has_unnamed_order() const { return unnamed_orders_ > 0; }
  [[nodiscard]] bool is_repriced(const Terms& terms) const;

  void begin_transaction(bool succeeds);
  void end_transaction(const TransactionResult& result);
  /// What a message does besides its requests.
  void pass(const Message& message);
  void go_blind() { is_blind_ = true; }

  // In effects.cc.
  void grant(const Request& request, const Address& sender);
  /// For an item of a batch that failed.
  void deny(const Request& request);

  const Step& step;
  Book& book;
  Journal journal;
  Purses purses;

 private:
  void place(const Placement& order, const std::optional<OrderHash>& hash);
  void cancel(const OrderId& id);
  void cancel_all(const CancellationOfAll& request);
  void change_margin(const MarginChange& change);
  void close(const Closure& closure, const Address& sender);
  void doubt_reduce_only(const PositionKey& trader);

  // In events.cc.
  void read(const std::vector<Event>& events);
  template <class Kind>
  void note(const Kind& event);
  template <class Stored>
  void note_cancelled(const MarketId& market, const Stored& order);
  void read_fills(const std::vector<Event>& events);
  void note_fill(const Terms& terms, const Fill& fill);
  void note_double_cancellations();
  void note_settlement(const MarketId& market, const Settlement& settlement);

  void claim(const BankKey& key);
  [[nodiscard]] bool may_have_closed(const MarketId& market) const;

  const Params* params_;
  bool is_post_only_mode_;
  std::size_t deeds_ = 0;
  std::size_t transaction_ = 0;
  std::size_t matches_ = 0;
  std::map<MarketId, std::optional<Terms>> markets_;
  std::map<MarketId, std::optional<Exact>> marks_;
  std::map<PositionKey, Holding> holdings_;
  std::map<PositionKey, bool> market_order_senders_;
  std::map<MarketId, bool> forced_;
  std::map<BankKey, Exact> vouchers_;
  std::set<MarketId> traded_;
  bool is_blind_for_good_ = false;

  // These describe the current transaction.
  bool succeeds_ = true;
  bool is_blind_ = false;
  std::set<OrderId> in_doubt_;
  std::set<MarketId> may_pause_;
  std::set<std::string> repriced_;  ///< Symbols whose relay was undone, so that no state shows it.
  std::uint64_t unnamed_orders_ = 0;
};

/// What an order holds when it is placed.
struct Hold {
  BalanceKey purse;
  Exact least;  ///< In chain units.
  Exact most;
};
/// Rounding is slow, so the two bounds meet only if that is asked for.
enum class Precision : std::uint8_t { within_dust, exact };
Hold hold_of(const Moment& moment, const Terms& terms, const Placement& order,
             Precision precision = Precision::within_dust);
/// The rate at which an order holds its fee.
Exact rate_of(const Moment& moment, const Terms& terms, const Placement& order);
/// What a binary option can lose.
Exact binary_margin(const Terms& terms, const Placement& order);
/// The margin that an order brings, which for a binary option can be less than it names.
Exact margin_of(const Terms& terms, const Placement& order);

}  // namespace dexspec::invariants::refusals
