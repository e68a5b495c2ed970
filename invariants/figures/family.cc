// Each of these invariants' name and claim, and the known faults that break it.
#include "invariants/family.h"

#include "invariants/figures/losses.h"
#include "invariants/figures/points.h"
#include "invariants/figures/records.h"
#include "invariants/figures/tiers.h"

namespace dexspec::invariants {
namespace figures {
namespace {

class Statistics : public Examiner {
 public:
  explicit Statistics(const Genesis& genesis)
      : buckets_{genesis}, stakes_{genesis}, earnings_{genesis} {}

  void examine(const Step& step, Verdicts& verdicts) override {
    if (step.is_opening) return;
    const Trades trades = trades_of(step);
    volumes_follow_fills(step, trades, verdicts["volumes_follow_fills"]);

    const Rounds rounds = rounds_of(step);
    trade_records_follow_fills(step, rounds, verdicts["trade_records_follow_fills"]);
    premium_follows_trades(step, rounds, verdicts["premium_follows_trades"]);
    premium_counts_every_trade(step, rounds, verdicts["premium_counts_every_trade"]);

    buckets_.advance(step);
    buckets_.check(step, trades, verdicts["buckets_follow_fills"]);
    const Tiers tiers{step, trades, buckets_, stakes_};
    tiers_are_earned(tiers, verdicts["tiers_are_earned"]);
    discounts_follow_tiers(tiers, verdicts["discounts_follow_tiers"]);

    const PoolMoves moves = pool_moves(step);
    earnings_.check(step, trades, moves, verdicts["points_follow_fills"]);
    rewards_follow_points(step, moves, verdicts["rewards_follow_points"]);
  }

 private:
  Buckets buckets_;
  Stakes stakes_;
  Earnings earnings_;
};

Entry entry(std::string_view name, Check* check, std::string_view claim,
            std::vector<Excuse> excuses = {}) {
  return {name, Group::figures, Needs::block, check, claim, std::move(excuses)};
}

}  // namespace
}  // namespace figures

Family figures_family() {
  using figures::entry;
  return {{
              entry("volumes_follow_fills", nullptr,
                    "A subaccount's volumes grow by the notionals of its fills."),
              entry("trade_records_follow_fills", nullptr,
                    "Each round of trades leaves one record, with its quantity and average price.",
                    {Fault::one_sided_fill}),
              entry("premium_follows_trades", nullptr,
                    "A perpetual's premium follows its trades and the mark price."),
              entry("premium_counts_every_trade", nullptr,
                    "A block's premium is that of the average price of all its trades.",
                    {evident(Fault::premium_ignores_later_trades)}),
              entry("funding_follows_premium", figures::funding_follows_premium,
                    "A funding payment follows the premium, the interest, the cap and the mark."),
              entry("buckets_follow_fills", nullptr,
                    "A discount bucket holds the fills of its time, until it is the oldest."),
              entry("tiers_are_earned", nullptr,
                    "A fee tier follows from stake, grants and volume, and is kept for its time."),
              entry("discounts_follow_tiers", nullptr,
                    "A trade's fee has the discount of its trader's own tier."),
              entry("points_follow_fills", nullptr,
                    "Reward points are earned by fills, and stay with their pool."),
              entry("rewards_follow_points", nullptr,
                    "A reward pool is split in proportion to the points."),
              entry("shares_follow_the_fund", figures::shares_follow_the_fund,
                    "Insurance shares are issued and redeemed at their part of the fund."),
              entry("haircut_is_shared_evenly", figures::haircut_is_shared_evenly,
                    "A haircut takes what the market and its fund lack, at one rate for all."),
          },
          [](const Genesis& genesis) -> std::unique_ptr<Examiner> {
            return std::make_unique<figures::Statistics>(genesis);
          }};
}

}  // namespace dexspec::invariants
