// Theorems about sharing out a surplus, a deficit or a pool of rewards.
#include "proofs/theorems/equity.h"
#include "proofs/theorems/theorems.h"
#include "ref/formulas/losses.h"
#include "ref/formulas/rewards.h"

namespace dexspec::proofs {
namespace {

void insurance_stays_within_the_surplus(Statement& given) {
  const Symbol surplus = given.input("surplus", not_negative);
  const Symbol share = given.input("liquidator's share", fraction, {"0.05"});
  const Symbol insured = ref::insurance_share(surplus, share);
  const Real reward = surplus - insured;
  const Real due = exact(surplus) * share;
  given.lemma(surplus * (1 - share) < insured + 1);
  given.claim(between(0, insured, surplus) && between(due - units(1), reward, due + 1),
              {.times = {surplus}});
  given.control("the liquidator never gets more than its share", reward <= due + units(1));
}

void insurance_covers_the_deficit(Statement& given) {
  const Symbol deficit = given.input("deficit", not_negative);
  const Symbol fund = given.input("fund", coins);
  const Symbol drawn = ref::insurance_draw(deficit, fund);
  given.claim(between(0, drawn, fund) && drawn < deficit + 1 &&
              (drawn >= deficit || drawn == fund));
  given.control("it never pays more than the deficit", drawn <= deficit);
}

struct Cut {
  Symbol amount;
  Symbol pool;
};

Cut any_cut(Statement& given) {
  const Cut cut{given.input("cut", not_negative, {"3", "12"}),
                given.input("pool", {.least = "2"}, {"12"})};
  given.assume("cut ≤ pool", cut.amount <= cut.pool);
  return cut;
}

void haircut_stays_within_the_profit(Statement& given) {
  const auto positions = both_sides(given, positive);
  const Symbol price = given.input("price", not_negative);
  const Cut cut = any_cut(given);
  const auto gain = [&](const Holding& position) {
    return ref::for_side(position.isLong, price - position.entry_price);
  };
  const auto after = [&](const Holding& position) {
    return ref::profit_haircut(position, price, cut.amount, cut.pool);
  };
  for (const Holding& position : positions) {
    const Holding left = after(position);
    given.claim(implies(gain(position) >= 0, between(0, gain(left), gain(position))),
                {.times = {cut.pool, gain(position)}});
    given.claim(left.margin + ref::profit(left, left.quantity, price) >= 0);
  }
  given.control("some profit is always left",
                implies(gain(positions[0]) > 0, gain(after(positions[0])) > 0));
}

void haircuts_cover_the_deficit(Statement& given) {
  const Symbol price = given.input("price", not_negative);
  const std::vector<Holding> winners{
      {true, given.input("long", positive, {"0.3"}), given.input("its entry price", not_negative)},
      {false, given.input("short", positive, {"2"}),
       given.input("its own entry price", not_negative)}};
  const Cut cut = any_cut(given);
  Symbol profits;
  Real taken;
  for (const Holding& winner : winners) {
    const Holding left = ref::profit_haircut(winner, price, cut.amount, cut.pool);
    profits = profits + ref::profit(winner, winner.quantity, price);
    taken = taken + ref::for_side(winner.isLong,
                                  exact(winner.quantity) * (left.entry_price - winner.entry_price));
  }
  given.assume("the pool is the sum of the two profits", cut.pool == profits);
  const Real dust = units(1 + winners[0].quantity + winners[1].quantity);
  given.claim(within(dust, taken, cut.amount),
              {.times = {winners[0].quantity, winners[1].quantity, cut.amount, cut.pool}});
  given.control("they take the whole pool", within(dust, taken, cut.pool));
}

void margin_haircut_stays_within_the_margin(Statement& given) {
  const Holding position{.margin = given.input("margin", not_negative)};
  const Cut cut = any_cut(given);
  const Symbol left = ref::margin_haircut(position, cut.amount, cut.pool).margin;
  given.claim(
      between(0, left, position.margin) && within(units(cut.pool), exact(left) * cut.pool,
                                                  exact(position.margin) * (cut.pool - cut.amount)),
      {.times = {cut.pool, position.margin}});
  given.control("some margin is always left", implies(position.margin > 0, left > 0));
}

void rewards_stay_within_the_pool(Statement& given) {
  const Symbol pool = given.input("pool", coins);
  const Symbol total = given.input("total points", positive, {"7"});
  Symbol points;
  Symbol paid;
  for (const auto& [name, sample] : {std::pair{"first", "1"}, {"second", "2"}, {"third", "4"}}) {
    const Symbol own = given.input(std::string{name} + " points", not_negative, {sample});
    points = points + own;
    paid = paid + ref::reward_share(own, total, pool);
  }
  given.assume("their sum ≤ total points", points <= total);
  given.claim(between(0, paid, pool), {.times = {total, pool}});
  given.control("all the points get all the pool", implies(points == total, paid == pool));
}

void stake_only_lowers_a_reward(Statement& given) {
  const Symbol reward = given.input("reward", coins);
  const Symbol threshold = given.input("threshold", coins);
  const Symbol stake = given.input("stake", coins);
  const Symbol paid = ref::capped_by_stake(reward, threshold, stake);
  given.claim(between(min(reward, threshold), paid, reward) &&
              (paid <= threshold || paid <= stake));
  given.control("no reward exceeds the stake", paid <= stake);
}

}  // namespace

Proofs payout_theorems() {
  return {
      theorem("insurance_stays_within_the_surplus",
              "The fund gets no more than a liquidation's surplus, and the liquidator gets its "
              "share less at most 1 unit, or plus at most one coin.",
              insurance_stays_within_the_surplus),
      theorem("insurance_covers_the_deficit",
              "The fund covers a deficit or is emptied, is never overdrawn, and overpays by less "
              "than one coin.",
              insurance_covers_the_deficit),
      theorem("haircut_stays_within_the_profit",
              "A haircut neither raises a profit nor turns it into a loss, and leaves no position "
              "worth less than nothing.",
              haircut_stays_within_the_profit),
      theorem("haircuts_cover_the_deficit",
              "The haircuts of a winning long and a winning short add up to the cut, within 1 unit "
              "plus 1 a contract.",
              haircuts_cover_the_deficit),
      theorem("margin_haircut_stays_within_the_margin",
              "A haircut of margin takes its share within 1 unit, and never more than there is.",
              margin_haircut_stays_within_the_margin),
      theorem("rewards_stay_within_the_pool", "Three accounts' rewards never exceed the pool.",
              rewards_stay_within_the_pool),
      theorem("stake_only_lowers_a_reward",
              "A reward is paid in full up to the threshold, and beyond it only up to the stake.",
              stake_only_lowers_a_reward),
  };
}

}  // namespace dexspec::proofs
