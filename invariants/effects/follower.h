// Follows the orders through one block. Messages say what must happen, and events what did.
#pragma once

#include <functional>

#include "invariants/effects/happenings.h"
#include "invariants/effects/requests.h"

namespace dexspec::invariants::effects {

/// What is going on when an event is emitted, and so what can cancel an order.
struct Occasion {
  enum class Phase : std::uint8_t { begin, messages, end };
  Phase phase{};
  std::size_t deeds = 0;                       ///< How many came before.
  std::function<bool(const Happening&)> asks;  ///< Whether a request names this happening.
  std::optional<OpenOrder> newcomer;           ///< It can displace reduce-only orders.
  std::optional<MarketId> matching;            ///< A match runs here, inside a message.
  std::optional<MarketId> pausing;
  const Liquidation* liquidation = nullptr;
  std::set<SubaccountId> counterparties;  ///< Whose resting orders an offset cancels.
  std::optional<OpenOrder> offer;         ///< A liquidator's order, until an event shows its hash.
  std::optional<OrderId> passing;         ///< That order, once one has.
};

/// A subaccount's position so far in the block.
struct Holder {
  Exact size;  ///< Negative for a short.
  /// A walk takes the fills in another order than the events, so these bound the size in it.
  Exact greatest;
  Exact least;
  bool was_long = false;
  bool was_short = false;
  bool has_changed = false;  ///< By a fill or a withdrawal of margin.
  bool lost_order = false;   ///< To a test in matching.
};

class Follower {
 public:
  Follower(const Step& step, const Amendments& amendments, OpenOrders& orders, Verdicts& verdicts)
      : step_{step}, amendments_{amendments}, orders_{orders}, verdicts_{verdicts} {}

  void follow_block();

 private:
  using Test = std::function<bool(const Happening&)>;
  struct Nonces {
    std::uint32_t used = 0;
    std::uint32_t doubtful = 0;
  };
  struct Fired {
    OpenOrder order;
    bool must_be_placed = false;
    bool is_triggered = false;
  };

  // follower.cc: the order of things.
  void follow_phase(const std::vector<Event>& events, Occasion::Phase phase,
                    std::size_t transaction);
  /// Takes the happenings up to the next one that passes. If none does, it takes nothing.
  const Happening* take_through(const Test& test);
  void take_while(const Test& test);
  void check_emptied(const MarketId& market);
  void check_last_closures();
  void finish();
  void compare(const OrderId& id, OpenOrders::Outcome& outcome);
  void count_misfires();
  void check_nonces();
  [[nodiscard]] bool is_unanswered(const SubaccountId& subaccount) const;
  [[nodiscard]] const Market& market_of(const PositionKey& trader) const;
  Holder& holder(const PositionKey& trader);

  /// Tests one claim. The parts are joined only for a report.
  template <class Key, class... Parts>
  bool expect(std::string_view invariant, bool condition, const Key& key, const Parts&... parts) {
    Verdict& verdict = verdicts_[invariant];
    if (!verdict.holds(condition)) verdict.report(about(key), parts...);
    return condition;
  }

  // follow_requests.cc: what each request must bring about.
  void follow(const Placement& placement);
  void follow(const Cancel& cancel);
  void follow(const CancelAll& cancel);
  void follow(const Unanswered& /*request*/) { has_unanswered_ = true; }
  void follow_refusal(const Placement& placement);
  void follow_atomic(const Placement& placement);
  void take_consequences();
  [[nodiscard]] bool repeats_a_cancellation() const;
  /// With what the exchange may change in an order that it accepts.
  OpenOrder admitted(OpenOrder order);
  void open(const OpenOrder& order);
  [[nodiscard]] bool is_stuck(const OpenOrder& order);

  // follow_liquidations.cc: the same for a forced close.
  void follow(const Liquidation& liquidation);
  void follow_direct_offset(const Liquidation& liquidation);
  const Happening* take_closing(const Liquidation& liquidation);
  void check_aftermath(const Liquidation& liquidation);

  // take_happenings.cc: what each event does to its order.
  void take(Happening& happening);
  void take_listing(const Happening& happening, OpenOrder& order);
  void take_cancellation(const Happening& happening, OpenOrder& order);
  void take_fill(const Happening& fill, OpenOrder& order);
  void take_trade(const Happening& fill);
  void take_trigger(const Happening& trigger);
  void recognize_offer(const Happening& happening);
  void compare_terms(const Terms& shown, OpenOrder& order);
  void restore_uncut(OpenOrder& order);
  OpenOrder successor_of(const Fired& fired, const OrderHash& hash);

  // causes.cc: why an order can be cancelled.
  bool has_cause(const OpenOrder& order);
  bool has_cause_at_end(const OpenOrder& order);
  bool is_displaced(const OpenOrder& order);
  [[nodiscard]] bool is_cleared_away(const OpenOrder& order) const;
  bool can_be_screened_out(const OpenOrder& order);
  bool can_fail_in_matching(const OpenOrder& order);
  bool can_fail_reduce_only_test(const OpenOrder& order);
  bool can_fail_closing_test(const OpenOrder& order);
  [[nodiscard]] bool can_fail_margin_test(const OpenOrder& order, const Exact& mark) const;
  [[nodiscard]] bool can_fail_cap_test(const OpenOrder& order, const Exact& mark) const;
  [[nodiscard]] Exact highest_ratio(const Market& market) const;
  bool can_be_outgrown(const OpenOrder& order);
  [[nodiscard]] bool is_triggered(const OpenOrder& order) const;
  bool is_unbacked(const PositionKey& trader);

  const Step& step_;
  const Amendments& amendments_;
  OpenOrders& orders_;
  Verdicts& verdicts_;

  std::vector<Happening> happenings_;  ///< Of the present phase or transaction.
  std::size_t next_ = 0;
  std::size_t deed_ = 0;
  Occasion occasion_;
  /// Conditional orders that were cancelled before the events that show why.
  std::vector<OrderId> maybe_unbacked_;

  std::map<PositionKey, Holder> holders_;
  std::map<SubaccountId, Nonces> nonces_;
  std::map<OrderHash, Fired> fired_;
  std::vector<OpenOrder> misfired_;
  std::set<std::pair<MarketId, Side>> screened_;  ///< The sides that the end of the block matches.
  std::set<MarketId> had_market_order_;
  std::set<MarketId> emptied_;
  std::map<MarketId, Exact> traded_;
  bool has_unanswered_ = false;
};

}  // namespace dexspec::invariants::effects
