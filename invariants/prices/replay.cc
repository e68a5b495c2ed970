// Takes the book through a block's events. Nothing is matched here: the events say what traded.
#include "invariants/liquidations.h"
#include "invariants/prices/orders.h"

namespace dexspec::invariants::prices {
namespace {

class Replay {
 public:
  explicit Replay(const Moment& moment)
      : moment_{moment},
        activity_{moment.step.activity},
        liquidations_{liquidating_deeds(activity_)} {}

  void run() {
    const BlockResult& result = moment_.step.result;
    const std::vector<Ticket>& tickets = moment_.tickets.all;
    for (const Ticket& ticket : tickets) {
      moment_.book.note_price(ticket.order.market, ticket.order.price);
    }
    // The trades at the start of a block are those of settlements, which meet no book.
    for_each_event<EventCancelSpotOrder>(result.begin_events, [&](auto& event) { note(event); });
    for_each_event<EventCancelDerivativeOrder>(result.begin_events,
                                               [&](auto& event) { note(event); });
    auto ticket = tickets.begin();
    for (std::size_t index = 0; index < result.txs.size(); ++index) {
      read(result.txs[index].events);
      // An incoming order has no event that would place it among those of its transaction.
      for (; ticket != tickets.end() && activity_.deeds[ticket->deed].transaction == index;
           ++ticket) {
        if (!checked_.contains(ticket->hash)) check_post_only(moment_, *ticket);
      }
    }
    is_end_ = true;
    read(result.end_events);
  }

 private:
  void read(const std::vector<Event>& events) {
    for (const Event& event : events) {
      std::visit([this](const auto& body) { note(body); }, event.body);
    }
    close_matches();
  }

  template <class Other>
  void note(const Other& /*event*/) {
    close_matches();
  }

  void note(const EventNewSpotOrders& event) { note_resting(event); }
  void note(const EventNewDerivativeOrders& event) { note_resting(event); }

  template <class NewOrders>
  void note_resting(const NewOrders& event) {
    close_matches();
    for (const auto& order : event.buy_orders) rest(event.market_id, Side::buy, order);
    for (const auto& order : event.sell_orders) rest(event.market_id, Side::sell, order);
  }

  template <class Stored>
  void rest(const MarketId& market, Side side, const Stored& order) {
    Rank rank = rank_of(market, side, order);
    // An auction announces what is left of its incoming orders before it announces its trades.
    if (is_end_) {
      rank.is_incoming = true;
      moment_.book.note_price(market, rank.price);
      incoming_.insert(rank);
      return;
    }
    const Ticket* ticket = moment_.tickets.of(rank.hash);
    if (ticket && checked_.insert(rank.hash).second) check_post_only(moment_, *ticket);
    moment_.book.add(rank, order.fillable, ticket ? ticket->arrival : 0);
  }

  void note(const EventCancelSpotOrder& event) {
    close_matches();
    remove(event.market_id, event.order);
  }

  /// A derivative match stays open for these, since its walk's cancels follow its trades.
  void note(const EventCancelDerivativeOrder& event) {
    if (event.limit_order) remove(event.market_id, *event.limit_order);
    if (event.market_order_cancel) {
      check_dropped(event.market_id, *event.market_order_cancel);
    }
  }

  template <class Stored>
  void remove(const MarketId& market, const Stored& order) {
    moment_.book.remove(rank_of(market, side_of(order.order_type), order));
  }

  void note(const EventBatchSpotExecution& event) { note_trades(event); }
  void note(const EventBatchDerivativeExecution& event) { note_trades(event); }

  /// `Activity::matches` holds the same trades, so counting them finds where each match begins.
  template <class Execution>
  void note_trades(const Execution& event) {
    if (!activity_.terms(event.market_id, moment_.step.before)) return;
    trades_read_ += event.trades.size();
    while (trades_applied_ < trades_read_ && next_match_ < activity_.matches.size()) {
      const Match& match = activity_.matches[next_match_++];
      trades_applied_ += match.fills.size();
      if (!match.fills.empty()) apply(match);
    }
  }

  void apply(const Match& match) {
    // The two passes of a block's market orders share their cancels.
    if (!is_end_ || is_auction(match.fills.front().type)) close_matches();
    open_.push_back(&match);
    check_makers_only(moment_, match);
    check_margins(moment_, match, deeds_before(match));
    check_clearing_price(moment_, match);
    check_worst_price(moment_, match);
    for (const Fill& fill : match.fills) {
      if (!fill.is_maker() || !fill.order) continue;
      moment_.book.reduce({match.market->id, fill.side, fill.order->price, false, fill.hash},
                          fill.quantity);
    }
    if (match.market->is_spot()) check_spot_takers(match);
  }

  void close_matches() {
    for (const Match* match : open_) {
      check_turns(moment_, *match, incoming_);
      if (const std::size_t* deed = find(liquidations_, match)) {
        check_liquidation_price(moment_, *match, *deed);
      }
    }
    open_.clear();
  }

  [[nodiscard]] std::size_t deeds_before(const Match& match) const {
    if (const std::size_t* deed = find(liquidations_, &match)) return *deed;
    const Ticket* atomic = match.transaction ? moment_.tickets.of(match.fills[0].hash) : nullptr;
    return atomic ? atomic->deed : activity_.deeds.size();
  }

  void check_spot_takers(const Match& match) {
    Verdict& verdict = moment_.verdicts[market_orders_take_what_they_can];
    for (const Fill& fill : match.fills) {
      if (fill.type != ExecutionType::Market || !fill.order) continue;
      if (verdict.holds(fill.quantity >= fill.order->quantity)) continue;
      const Rank rank{match.market->id, fill.side, fill.order->price, false, fill.hash};
      if (const auto chance = missed_chance(moment_, rank, open_)) {
        verdict.report(about(fill, match), *chance);
      }
    }
  }

  void check_dropped(const MarketId& id, const DerivativeMarketOrderCancel& rest) {
    const Step& step = moment_.step;
    const DerivativeMarketOrder& order = rest.market_order;
    const bool is_atomic =
        order.order_type == OrderType::BUY_ATOMIC || order.order_type == OrderType::SELL_ATOMIC;
    // A liquidation and a pause drop queued orders that were never matched.
    const bool may_be_paused = scheduled_settlement(step.after, id) && !rules_out_pause(step, id);
    if (!is_atomic && (!is_end_ || may_be_paused)) return;
    const Market* market = activity_.terms(id, step.before);
    if (!market) return;
    const Ticket* ticket = is_atomic ? moment_.tickets.of(order.order_hash) : nullptr;
    const Rank rank = rank_of(id, side_of(order.order_type), order);
    const auto chance = missed_chance(moment_, rank, open_);
    const std::size_t deeds = ticket ? ticket->deed : activity_.deeds.size();
    Verdict& verdict = moment_.verdicts[market_orders_take_what_they_can];
    const bool is_excused = !chance || may_fail_a_test(moment_, *market, rest, deeds) ||
                            (!is_atomic && step.rules.unmatched_orders_cancelled &&
                             may_lack_batch(step, id, Turn::market_orders));
    if (verdict.holds(is_excused) || !chance) return;
    Subject subject = about(rank.key(), step);
    subject.owner = owner_of(order.order_info.subaccount_id);
    verdict.report(std::move(subject), *chance);
  }

  const Moment& moment_;
  const Activity& activity_;
  std::map<const Match*, std::size_t> liquidations_;
  bool is_end_ = false;
  std::size_t trades_read_ = 0;
  std::size_t trades_applied_ = 0;
  std::size_t next_match_ = 0;
  std::vector<const Match*> open_;  ///< Their cancels may still follow.
  std::set<Rank> incoming_;
  std::set<OrderHash> checked_;
};

class OrdersExaminer : public Examiner {
 public:
  void examine(const Step& step, Verdicts& verdicts) override {
    const Tickets tickets{step.activity};
    const Moment moment{step, verdicts, tickets, mode_, book_};
    mode_.advance(step);
    check_threshold(moment);
    for (const Ticket& ticket : tickets.all) check_margin(moment, ticket);
    Replay{moment}.run();
    book_.finish(step);
    triggers_.examine(moment);
    expiries_.examine(moment);
  }

 private:
  PostOnlyMode mode_;
  Book book_;
  Triggers triggers_;
  Expiries expiries_;
};

}  // namespace

std::unique_ptr<Examiner> make_orders_examiner(const Genesis& /*genesis*/) {
  return std::make_unique<OrdersExaminer>();
}

}  // namespace dexspec::invariants::prices
