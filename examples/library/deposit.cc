// Drives the model and the engine through their one interface: a chain, a block, and its result.
#include <iostream>

#include "engine/engine.h"
#include "ref/model.h"

using namespace dexspec;

namespace {

const std::string trader = "inj1peyhmng3nw2f7uc6fahs4z9yj8fdcc26x2dqgk";

/// Deposits 25 USDT, then tries to withdraw 26. Returns the whole state afterwards.
ObservedState deposit_and_overdraw(Implementation& exchange) {
  Genesis genesis;
  genesis.time = std::chrono::sys_days{std::chrono::year{2024} / 1 / 1};
  genesis.bank[parse_address(trader).value()]["usdt"] = 100'000'000;
  ObservedState state;
  state.apply(exchange.start(genesis, RuleSet{}));

  const Block block{.height = 2,
                    .time = genesis.time + std::chrono::seconds{1},
                    .txs = {{MsgDeposit{trader, "1", {"usdt", 25'000'000}}},
                            {MsgWithdraw{trader, "1", {"usdt", 26'000'000}}}}};
  const BlockResult result = exchange.apply(block);
  state.apply(result.state);

  for (const TransactionResult& tx : result.txs) {
    std::cout << "code " << tx.code << ", " << tx.events.size() << " events\n";
  }
  for (const auto& [key, deposit] : state.balances) {
    std::cout << to_string(deposit.total_balance) << ' ' << key.denom << '\n';
  }
  return state;
}

}  // namespace

int main() {
  ref::Model model;
  engine::Engine engine;
  const ObservedState by_model = deposit_and_overdraw(model);
  const ObservedState by_engine = deposit_and_overdraw(engine);
  return by_model == by_engine && by_engine.balances.size() == 1 ? 0 : 1;
}
