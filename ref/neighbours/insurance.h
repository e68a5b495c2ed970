// Insurance funds: their shares, and what flows between them and the exchange.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/neighbours.h"

namespace dexspec::ref {

void check(const Context& context, const MsgCreateInsuranceFund& message);
void execute(State& state, const MsgCreateInsuranceFund& message);
void check(const Context& context, const MsgUnderwrite& message);
void execute(State& state, const MsgUnderwrite& message);

InsuranceFund fund_of(const State& state, const MarketId& market);
void write_fund(State& state, const InsuranceFund& fund);
/// In chain units; 0 without a fund.
Decimal insurance_balance(const State& state, const MarketId& market);
/// Moves whole coins from the exchange to the market's fund.
void pay_into_insurance(State& state, const MarketId& market, const Decimal& coins);
/// Moves coins from the fund to the market's balance, and returns what is still missing. That is
/// negative if the fund rounded up.
Decimal draw_insurance(State& state, const MarketId& market, const Decimal& deficit);

}  // namespace dexspec::ref
