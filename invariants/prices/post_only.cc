// A post-only order only ever makes, and in post-only mode every order is one.
#include "invariants/prices/orders.h"

namespace dexspec::invariants::prices {

void check_threshold(const Moment& moment) {
  const Step& step = moment.step;
  const std::int64_t due = moment.mode.threshold(step.activity.deeds.size());
  const std::int64_t shown = row(step.after.params, Whole{}).post_only_mode_height_threshold;
  Verdict& verdict = moment.verdicts[post_only_never_takes];
  if (step.is_opening || verdict.holds(shown == due)) return;
  verdict.report({"params"}, "post-only mode lasts until block ", shown,
                 ", but should last until block ", due);
}

void check_post_only(const Moment& moment, const Ticket& ticket) {
  const bool is_mode_on = moment.mode.is_on(ticket.deed);
  if (!is_mode_on && !is_post_only(ticket.type)) return;
  Verdict& verdict = moment.verdicts[post_only_never_takes];
  if (!verdict.holds(!ticket.is_market)) {
    return verdict.report(about(ticket.key(), moment.step), "a market order was accepted ",
                          is_mode_on ? "in post-only mode" : "as post-only");
  }
  const Order& order = ticket.order;
  const Rank* best = moment.book.best(order.market, opposite(order.side), ticket.arrival);
  if (!best || !reaches(order.side, order.price, best->price)) return;
  if (!moment.book.is_sorted(order.market)) return;
  verdict.report(about(ticket.key(), moment.step), "a post-only ", name_of(order.side), " at ",
                 order.price, " was accepted while a ", name_of(best->side), " rested at ",
                 best->price);
}

void check_makers_only(const Moment& moment, const Match& match) {
  for (const Fill& fill : match.fills) {
    const Ticket* ticket = fill.is_maker() ? nullptr : moment.tickets.of(fill.hash);
    if (!ticket || !is_post_only(ticket->type)) continue;
    moment.verdicts[post_only_never_takes].report(about(fill, match),
                                                  "a post-only order traded as a taker");
  }
}

}  // namespace dexspec::invariants::prices
