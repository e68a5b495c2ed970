// A run in a spot market as a trace: one block for each step.
#include "proofs/runs/scripts.h"
#include "ref/identity.h"
#include "spec/chain.h"

namespace dexspec::proofs::spot {
namespace {

Trader trader(int owner) { return {owner, owner == default_owner ? 0U : 1U}; }
const Denom& denom_of(int token) { return token == base ? base_denom : quote_denom; }

Message message_of(const Step& step, const Witness& values) {
  const Trader sender = trader(values.choice(step.owner));
  const Coin amount = coins_of(denom_of(values.choice(step.token)), values[step.coins]);
  const int action = values.choice(step.action);
  const bool is_buy = action == buy || action == cancel_buy;
  const std::string cid = is_buy ? "bid" : "ask";
  switch (action) {
    case deposit:
      return deposit_message(sender, amount);
    case withdraw:
      return MsgWithdraw{sender.sender(), sender.id(), amount};
    case transfer:
      return MsgExternalTransfer{sender.sender(), sender.id(),
                                 trader(values.choice(step.recipient)).id(), amount};
    case buy:
    case sell:
      return spot_order(sender, {is_buy ? OrderType::BUY : OrderType::SELL, values[step.price],
                                 values[step.quantity], 0, cid, default_owner});
    default:
      return MsgCancelSpotOrder{sender.sender(), to_string(spot_id()), sender.id(), "", cid};
  }
}

void predict_books(Script& script, const Books& books, const Denom& denom, const Witness& values) {
  const Address exchange = parse_address(exchange_module).value();
  script.predict_bank(exchange, denom, values[books.exchange]);
  script.predict_deposit(ref::auction_subaccount(), denom,
                         {values[books.auction], values[books.auction]});
  for (int owner = 0; owner < owners; ++owner) {
    const Funds& funds = books.deposits[owner];
    script.predict_bank(address_of(owner), denom, values[books.bank[owner]]);
    script.predict_deposit(trader(owner).subaccount(), denom,
                           {values[funds.available_balance], values[funds.total_balance]});
  }
}

Reading unfilled(Side side) {
  return [side](const ObservedState& state) {
    for (const auto& [key, order] : state.spot_orderbook) {
      if (key.side == side) return order.fillable;
    }
    return Decimal{0};
  };
}

}  // namespace

Script script_of(const Run& run, const Witness& values) {
  Script script{"A run in a spot market, chosen by the solver."};
  SpotMarket market = spot_market(decimals);
  market.maker_fee_rate = values[run.rates.maker];
  market.taker_fee_rate = values[run.rates.taker];
  market.relayer_fee_share_rate = values[run.rates.relayer_share];
  script.list(market);
  const State& last = run.stages.back().after;
  for (const Token token : {base, quote}) {
    const Books& first = run.stages.front().before.books[token];
    for (int owner = 0; owner < owners; ++owner) {
      script.give(owner, coins_of(denom_of(token), values[first.bank[owner]]));
      const Decimal deposited = values[first.deposits[owner].total_balance];
      if (deposited != 0) script.endow(trader(owner), coins_of(denom_of(token), deposited));
    }
    predict_books(script, last.books[token], denom_of(token), values);
  }
  for (const auto& stage : run.stages) {
    const auto action = static_cast<std::size_t>(values.choice(stage.step.action));
    if (values.holds(stage.tries(action))) script.add_block({{message_of(stage.step, values)}});
  }
  script.predict("the bid", values[last.bid.unfilled], unfilled(Side::buy));
  script.predict("the ask", values[last.ask.unfilled], unfilled(Side::sell));
  return script;
}

}  // namespace dexspec::proofs::spot
