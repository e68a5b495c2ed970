#include "proofs/bounded/spot_run.h"

#include "ref/formulas/deposits.h"
#include "ref/formulas/prices.h"

namespace dexspec::proofs::spot {
namespace {

/// A change to one owner's deposit, in chain units.
struct Change {
  Symbol owner;
  Symbol available;
  Symbol total;
};

Symbol only_if(const Truth& condition, const Symbol& amount) {
  return select(condition, amount, Symbol{0});
}

/// Takes coins from an owner's bank account into the exchange's. Negative for the way back.
void pay_in(Books& books, const Symbol& owner, const Symbol& amount) {
  for (int at = 0; at < owners; ++at) {
    books.bank[at] = books.bank[at] - only_if(owner == at, amount);
  }
  books.exchange = books.exchange + amount;
}

void sweep_default_subaccount(Books& books, const Truth& was_changed) {
  Funds& funds = books.deposits[default_owner];
  const Symbol owed = ref::coins_owed(funds);
  const Symbol drawn =
      only_if(funds.available_balance < 1 && books.bank[default_owner] >= owed, owed);
  const Symbol moved = only_if(was_changed, drawn - ref::coins_to_return(funds));
  pay_in(books, default_owner, moved);
  funds = ref::adjusted(funds, moved, moved);
}

/// The changes of one subaccount are summed before they apply.
void apply(Books& books, const std::vector<Change>& changes) {
  for (int owner = 0; owner < owners; ++owner) {
    Symbol available;
    Symbol total;
    for (const Change& change : changes) {
      available = available + only_if(change.owner == owner, change.available);
      total = total + only_if(change.owner == owner, change.total);
    }
    books.deposits[owner] = ref::adjusted(books.deposits[owner], available, total);
    if (owner == default_owner) sweep_default_subaccount(books, available != 0 || total != 0);
  }
}

/// Whether `owner` is not the default one and `holds` for it.
Truth for_ordinary(const Symbol& owner, const std::function<Truth(int)>& holds) {
  Truth result = false;
  for (int at = 0; at < default_owner; ++at) result = result || (owner == at && holds(at));
  return result;
}

/// Returns whether the owner can afford it.
Truth hold(Books& books, const Symbol& owner, const Symbol& amount) {
  const Symbol from_bank = only_if(owner == default_owner, ceiling(amount));
  const Truth can_afford =
      for_ordinary(owner, [&](int at) { return ref::can_hold(books.deposits[at], amount); }) ||
      (owner == default_owner && books.bank[default_owner] >= from_bank);
  pay_in(books, owner, from_bank);
  apply(books, {{owner, from_bank - amount, from_bank}});
  return amount == 0 || can_afford;
}

/// A deposit, withdrawal or transfer. It moves no coins of the token that the step does not name.
Transition<State> move_coins(State state, const Step& step, Action action) {
  Truth is_accepted;
  for (const Token token : {base, quote}) {
    Books& books = state.books[token];
    const Symbol amount = only_if(step.token == static_cast<int>(token), step.coins);
    const Truth can_pay = for_ordinary(step.owner, [&](int at) {
      return action == deposit ? books.bank[at] >= amount
                               : ref::can_debit(books.deposits[at], amount);
    });
    is_accepted = is_accepted && (amount == 0 || can_pay);
    const Symbol gain = action == deposit ? amount : -amount;
    apply(books, {{step.owner, gain, gain}});
    if (action == transfer) {
      apply(books, {{step.recipient, amount, amount}});
    } else {
      pay_in(books, step.owner, gain);
    }
  }
  return {true, is_accepted, state};
}

/// Pays out one fill, in which `refund` of the buyer's hold comes free.
void settle(State& state, const Symbol& buyer, const FilledBuy& buy, const Symbol& refund,
            const Symbol& seller, const Symbol& seller_rate) {
  const Symbol quantity = to_chain(buy.fill.quantity);
  apply(state.books[base], {{buyer, quantity, quantity}, {seller, 0, -quantity}});

  const auto buyer_fee = buy.fee();
  const auto seller_fee = ref::trading_fee(buy.notional(), seller_rate, buy.relayer_share);
  const Symbol proceeds = to_chain(buy.notional() - seller_fee.trader);
  const Symbol relayed = to_chain(buyer_fee.relayer + seller_fee.relayer);
  Books& books = state.books[quote];
  apply(books, {{buyer, to_chain(refund), -to_chain(buy.cost())},
                {seller, proceeds, proceeds},
                {default_owner, relayed, relayed}});
  books.auction = books.auction + to_chain(buyer_fee.auction + seller_fee.auction);
}

Transition<State> place_buy(const State& before, const Step& step, const Rates& rates) {
  State state = before;
  const FilledBuy order = incoming_buy(before, step, rates);
  const Truth can_afford =
      hold(state.books[quote], step.owner, to_chain(order.hold_before(rates.taker)));
  settle(state, step.owner, order, order.incoming_refund(), before.ask.owner, rates.maker);
  state.bid = {step.owner, step.price, step.quantity - order.fill.quantity};
  state.ask.unfilled = before.ask.unfilled - order.fill.quantity;
  state.dust = before.dust + 7 + step.price;
  return {before.bid.unfilled == 0, can_afford, state};
}

Transition<State> place_sell(const State& before, const Step& step, const Rates& rates) {
  State state = before;
  const FilledBuy bid = resting_buy(before, step, rates);
  const Truth can_afford = hold(state.books[base], step.owner, to_chain(step.quantity));
  settle(state, before.bid.owner, bid, bid.resting_refund(), step.owner, rates.taker);
  state.ask = {step.owner, step.price, step.quantity - bid.fill.quantity};
  state.bid.unfilled = before.bid.unfilled - bid.fill.quantity;
  state.dust = before.dust + 7;
  return {before.ask.unfilled == 0, can_afford, state};
}

Transition<State> cancel(State state, const Step& step, const Rates& rates, bool is_buy) {
  RestingOrder& order = is_buy ? state.bid : state.ask;
  const Truth is_own = order.unfilled > 0 && order.owner == step.owner;
  const Symbol held =
      is_buy ? ref::limit_buy_hold(order.unfilled, order.price, rates.maker) : order.unfilled;
  apply(state.books[is_buy ? quote : base], {{order.owner, to_chain(held), 0}});
  order.unfilled = 0;
  return {true, is_own, state};
}

State any_start(Statement& given) {
  State state;
  for (const Token token : {base, quote}) {
    Books& books = state.books[token];
    for (int owner = 0; owner < owners; ++owner) {
      const std::string name = (token == base ? "base " : "quote ") + std::to_string(owner);
      books.bank[owner] = given.input("bank " + name, coins, {"1", "90000000"});
      if (owner == default_owner) continue;
      const Symbol amount = given.input("deposit " + name, coins, {"1", "80000000"});
      books.deposits[owner] = {amount, amount};
      books.exchange = books.exchange + amount;
    }
  }
  return state;
}

Step any_step(Statement& given, int index) {
  const std::string of_step = " " + std::to_string(index + 1);
  // Many places, so that the runs that are replayed round often.
  const char* const quantity = index % 2 == 0 ? "0.700000000000003" : "0.299999999999991";
  return {given.choice("action" + of_step, actions),
          given.choice("owner" + of_step, owners),
          given.choice("recipient" + of_step, owners),
          given.choice("token" + of_step, tokens),
          given.input("coins" + of_step, {.least = "1", .tick = "1"}),
          given.input("price" + of_step, positive, {"9.876543210987655", "11.111111111111115"}),
          given.input("quantity" + of_step, positive, {quantity})};
}

}  // namespace

std::vector<Symbol*> State::fields() {
  std::vector<Symbol*> all{&bid.owner, &bid.price,    &bid.unfilled, &ask.owner,
                           &ask.price, &ask.unfilled, &dust};
  for (Books& token : books) {
    all.insert(all.end(), {&token.auction, &token.exchange});
    for (int owner = 0; owner < owners; ++owner) {
      Funds& funds = token.deposits[owner];
      all.insert(all.end(), {&token.bank[owner], &funds.available_balance, &funds.total_balance});
    }
  }
  return all;
}

Symbol to_chain(const Symbol& amount) { return amount * ref::power_of_ten(decimals); }

FilledBuy incoming_buy(const State& state, const Step& step, const Rates& rates) {
  const RestingOrder& ask = state.ask;
  const Symbol filled = only_if(ask.price <= step.price, min(step.quantity, ask.unfilled));
  const Symbol price = ref::clearing_price(step.price, ask.price, ask.price);
  return {{filled, step.price, price, rates.taker},
          step.quantity,
          rates.maker,
          rates.taker,
          rates.relayer_share};
}

FilledBuy resting_buy(const State& state, const Step& step, const Rates& rates) {
  const RestingOrder& bid = state.bid;
  const Symbol filled = only_if(step.price <= bid.price, min(step.quantity, bid.unfilled));
  const Symbol price = ref::clearing_price(bid.price, step.price, bid.price);
  return {{filled, bid.price, price, rates.maker},
          bid.unfilled,
          rates.maker,
          rates.taker,
          rates.relayer_share};
}

Run any_run(Statement& given, int depth) {
  Run run{{given.input("maker rate", signed_fraction, {"-0.0001", "0.0007"}),
           given.input("taker rate", fraction, {"0.003"}),
           given.input("relayer share", fraction, {"0.4"})}};
  const Rates& rates = run.rates;
  given.assume("maker rate ≤ taker rate", rates.maker <= rates.taker);
  State state = any_start(given);
  for (int index = 0; index < depth; ++index) {
    const Step step = any_step(given, index);
    run.stages.push_back(
        make_stage<State>(state, step,
                          {move_coins(state, step, deposit), move_coins(state, step, withdraw),
                           move_coins(state, step, transfer), place_buy(state, step, rates),
                           place_sell(state, step, rates), cancel(state, step, rates, true),
                           cancel(state, step, rates, false)}));
    state = run.stages.back().after;
  }
  given.describe_bounds(up_to(depth) +
                        "; 3 accounts; one order a side; any amounts; maker rate ≤ taker rate");
  return run;
}

}  // namespace dexspec::proofs::spot
