// What every run in a spot market keeps true of the balances.
#include "proofs/bounded/checks.h"
#include "proofs/bounded/spot_run.h"

namespace dexspec::proofs::spot {
namespace {

Symbol deposited(const Books& books) {
  Symbol sum;
  for (const Funds& funds : books.deposits) sum = sum + funds.total_balance;
  return sum;
}

Symbol in_own_accounts(const Books& books) {
  Symbol sum;
  for (const Symbol& balance : books.bank) sum = sum + balance;
  return sum;
}

Symbol held(const Books& books, int owner) {
  return books.deposits[owner].total_balance - books.deposits[owner].available_balance;
}

Truth is_well_formed(const State& state) {
  Truth holds = state.dust >= 0;
  for (const RestingOrder& order : {state.bid, state.ask}) {
    holds =
        holds && order.unfilled >= 0 && order.price >= 0 && between(0, order.owner, default_owner);
  }
  return holds;
}

Pins one_match(const Run& run) {
  Pins pins = pin_actions(run.stages, {buy, sell, cancel_sell, cancel_sell});
  for (const auto& stage : run.stages) pins.push_back({stage.step.owner, 0});
  return pins;
}

void balances_are_conserved(Statement& given, int depth) {
  const Run run = any_run(given, depth);
  const auto invariant = [&](const State& state) {
    Truth holds = is_well_formed(state);
    for (const Token token : {base, quote}) {
      const Books& books = state.books[token];
      const Books& first = run.stages.front().before.books[token];
      holds = holds && books.exchange == deposited(books) + books.auction &&
              books.exchange + in_own_accounts(books) == first.exchange + in_own_accounts(first);
    }
    return holds;
  };
  show_invariant(given, run.stages, invariant, nullptr);
  const Books& last = run.stages.back().after.books[quote];
  given.control("they add up without the auction's", last.exchange == deposited(last),
                one_match(run));
}

/// The theorems about a buy's refund, for the fill of this stage.
Truth show_refund(Statement& given, const FilledBuy& buy, bool is_incoming) {
  const auto& [filled, limit, price, rate] = buy.fill;
  const Truth is_valid = between(0, filled, buy.open) && between(0, price, limit) &&
                         between(-1, buy.maker_rate, buy.taker_rate) &&
                         between(0, buy.taker_rate, 1) && between(0, buy.relayer_share, 1);
  return given.general_lemma({filled, limit, price, buy.open}, is_valid,
                             is_incoming ? buy.incoming_excess_is_within(units(7 + limit))
                                         : buy.resting_excess_is_within(units(7)));
}

Truth show_empty_hold(Statement& given, const RestingOrder& bid, const Rates& rates) {
  return given.general_lemma({bid.unfilled, bid.price}, bid.unfilled == 0,
                             {{ref::limit_buy_hold(bid.unfilled, bid.price, rates.maker) == 0,
                               {.times = {bid.price, ref::positive_part(rates.maker)}}}});
}

void holds_match_the_orders(Statement& given, int depth) {
  const Run run = any_run(given, depth);
  const auto holds_within = [&](const State& state, const Real& dust) {
    const Symbol for_bid =
        ref::limit_buy_hold(state.bid.unfilled, state.bid.price, run.rates.maker);
    Truth holds = is_well_formed(state);
    for (int owner = 0; owner < owners; ++owner) {
      const auto own = [&](const RestingOrder& order, const Symbol& amount) {
        return select(order.owner == owner, to_chain(amount), Symbol{0});
      };
      holds = holds && held(state.books[base], owner) == own(state.ask, state.ask.unfilled) &&
              within(dust, held(state.books[quote], owner), own(state.bid, for_bid));
    }
    return holds;
  };
  const auto invariant = [&](const State& state) {
    return holds_within(state, units(to_chain(state.dust)));
  };
  show_empty_hold(given, run.stages.front().before.bid, run.rates);
  show_invariant(given, run.stages, invariant, [&](const auto& stage, std::size_t action) {
    if (action == sell) {
      return show_refund(given, resting_buy(stage.before, stage.step, run.rates), false);
    }
    if (action != buy && action != cancel_buy) return Truth{};
    const RestingOrder& bid =
        action == buy ? stage.before.bid : stage.transitions[action].after.bid;
    const Truth nothing_holds_nothing = show_empty_hold(given, bid, run.rates);
    if (action == cancel_buy) return nothing_holds_nothing;
    return nothing_holds_nothing &&
           show_refund(given, incoming_buy(stage.before, stage.step, run.rates), true);
  });
  given.control("the quote token is exact too", holds_within(run.stages.back().after, 0),
                one_match(run));
}

}  // namespace

Proofs balance_checks() {
  return {
      bounded_check("balances_are_conserved",
                    "Over deposits, withdrawals, transfers, orders, matches and cancellations, no "
                    "coin appears or vanishes, and the deposits add up to the exchange's coins.",
                    balances_are_conserved),
      bounded_check(
          "holds_match_the_orders",
          "Over the same steps, each account holds what its orders need: exactly in the "
          "base token, and in the quote token within 7 units an order plus each buy's price.",
          holds_match_the_orders),
  };
}

}  // namespace dexspec::proofs::spot
