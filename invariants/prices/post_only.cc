// A post-only order only ever makes, and in post-only mode every order is one.
#include <charconv>

#include "invariants/prices/orders.h"

namespace dexspec::invariants::prices {
namespace {

/// Such as `DURATION_30S`, `DURATION_2M` or `DURATION_1_5H`.
std::optional<std::chrono::seconds> downtime_named(std::string_view name) {
  constexpr std::string_view prefix = "DURATION_";
  if (!name.starts_with(prefix)) return std::nullopt;
  std::uint8_t count = 0;
  std::from_chars(name.data() + prefix.size(), name.data() + name.size(), count);
  if (name.ends_with('S')) return std::chrono::seconds{count};
  if (name.ends_with('M')) return std::chrono::minutes{count};
  return std::chrono::hours{count} + std::chrono::minutes{name.ends_with("_5H") ? 30 : 0};
}

}  // namespace

void PostOnlyMode::advance(const Step& step, Verdict& verdict) {
  const Params& old = row(step.before.params, Whole{});
  const std::int64_t height = step.block.height;
  std::int64_t threshold = old.post_only_mode_height_threshold;
  const auto downtime = downtime_named(old.min_post_only_mode_downtime_duration);
  if (downtime && step.block.time - *downtime >= last_time_ && threshold <= height) {
    // The sum wraps, as the node's does.
    threshold = static_cast<std::int64_t>(static_cast<std::uint64_t>(height) +
                                          old.post_only_mode_blocks_amount_after_downtime);
  }
  if (std::exchange(is_cancelled_, false)) threshold = height - 1;
  last_time_ = step.block.time;

  switches_ = {{0, threshold > height}};
  std::size_t deeds = 0;
  for (const Deed& deed : step.activity.deeds) {
    ++deeds;
    is_cancelled_ |= deed.as<MsgCancelPostOnlyMode>() != nullptr;
    if (const auto* update = deed.as<MsgUpdateParams>()) {
      threshold = update->params.post_only_mode_height_threshold;
      switches_[deeds] = threshold > height;
    }
  }
  const std::int64_t shown = row(step.after.params, Whole{}).post_only_mode_height_threshold;
  if (step.is_opening || verdict.holds(shown == threshold)) return;
  verdict.report({"params"}, "post-only mode lasts until block ", shown,
                 ", but should last until block ", threshold);
}

bool PostOnlyMode::is_on(std::size_t deeds) const {
  return std::prev(switches_.upper_bound(deeds))->second;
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
