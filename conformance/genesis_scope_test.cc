// A genesis that is out of scope is skipped by both implementations, never guessed at.
#include <gtest/gtest.h>

#include "engine/engine.h"
#include "ref/model.h"
#include "trace/reader.h"

namespace dexspec {
namespace {

struct Oddity {
  const char* name;
  const char* recording;
  void (*plant)(ExchangeGenesis&);
};

SpotLimitOrder& spot_order(ExchangeGenesis& genesis) {
  return genesis.spot_orderbook.at(0).orders.at(0);
}

const Oddity oddities[] = {
    {"market_twice", "spot-book",
     [](ExchangeGenesis& genesis) { genesis.spot_markets.push_back(genesis.spot_markets.at(0)); }},
    {"order_twice", "spot-book",
     [](ExchangeGenesis& genesis) {
       genesis.spot_orderbook.push_back(genesis.spot_orderbook.at(0));
     }},
    {"order_without_market", "spot-book",
     [](ExchangeGenesis& genesis) { genesis.spot_markets.clear(); }},
    {"position_without_market", "positions",
     [](ExchangeGenesis& genesis) { genesis.positions.at(0).market_id = {}; }},
    {"wrong_side", "derivative-book",
     [](ExchangeGenesis& genesis) { genesis.derivative_orderbook.at(0).isBuySide = false; }},
    {"long_client_id", "spot-book",
     [](ExchangeGenesis& genesis) { spot_order(genesis).order_info.cid.assign(37, 'x'); }},
    {"spent_order", "spot-book",
     [](ExchangeGenesis& genesis) { spot_order(genesis).fillable = 0; }},
    {"misfiled_expiry", "positions",
     [](ExchangeGenesis& genesis) {
       genesis.expiry_futures_market_info_state.push_back({genesis.positions.at(0).market_id});
     }},
    {"settled_by_both_lists", "positions",
     [](ExchangeGenesis& genesis) {
       const MarketId& market = genesis.positions.at(0).market_id;
       genesis.derivative_market_settlement_scheduled.push_back({market, 1});
       genesis.binary_options_market_ids_scheduled_for_settlement.push_back(market);
     }},
    {"pool_before_1970", "spot-book",
     [](ExchangeGenesis& genesis) {
       genesis.pending_trading_reward_pool_campaign_schedule.push_back({.start_timestamp = -1});
     }},
};

class OutOfScope : public testing::TestWithParam<Oddity> {};

TEST_P(OutOfScope, IsUnsupported) {
  const trace::Reader reader{"conformance/genesis/" + std::string{GetParam().recording} +
                             ".jsonl.gz"};
  Genesis genesis = reader.header().genesis;
  GetParam().plant(genesis.exchange);
  EXPECT_THROW(ref::Model{}.start(genesis, {}), Unsupported);
  EXPECT_THROW(engine::Engine{}.start(genesis, {}), Unsupported);
}

INSTANTIATE_TEST_SUITE_P(Genesis, OutOfScope, testing::ValuesIn(oddities),
                         [](const auto& oddity) { return std::string{oddity.param.name}; });

}  // namespace
}  // namespace dexspec
