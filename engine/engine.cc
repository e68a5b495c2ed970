// The cycle of a block.
#include "engine/engine.h"

#include "engine/accounts/funds.h"
#include "engine/block_end.h"
#include "engine/incentives/incentives.h"
#include "engine/markets/settings.h"
#include "engine/matching/matching.h"
#include "engine/neighbours/authz.h"
#include "engine/orders/cancellation.h"
#include "engine/risk/settlement.h"
#include "engine/state/genesis.h"
#include "engine/transactions.h"

namespace dexspec::engine {
namespace {

constexpr std::int64_t blocks_between_prunings = 100'000;

void set_clock(Chain& chain, std::int64_t height, Time time) {
  chain.height = height;
  chain.time = time;
  chain.now = std::chrono::floor<std::chrono::seconds>(time.time_since_epoch()).count();
}

void begin_block(Chain& chain, const Block& block) {
  const Duration gap{
      wrapping_sum(block.time.time_since_epoch().count(), -chain.time.time_since_epoch().count())};
  set_clock(chain, block.height, block.time);
  drop_expired_grants(chain);
  update_post_only_mode(chain, gap);
  expire_orders(chain);
  pay_funding(chain);
  close_forced_spot_markets(chain);
  run_scheduled_settlements(chain);
  advance_expiry_futures(chain);
  advance_binary_options(chain);
  advance_rewards(chain);
  advance_buckets(chain);
  if (chain.height % blocks_between_prunings == 0) prune_trade_records(chain);
}

/// Throws `Panic` if the chain halts.
void run_block(Chain& chain, const Block& block, BlockResult& result) {
  begin_block(chain, block);
  result.begin_events = chain.take_events();
  result.txs = run_transactions(chain, block.txs);
  result.proposals = run_proposals(chain);
  complete_unbondings(chain);
  end_exchange_block(chain);
  close_books(chain, result.state);
  pay_redemptions(chain);
  result.end_events = chain.take_events();
  close_bank(chain, result.state);
  publish_tables(chain, result.state);
}

}  // namespace

Engine::Engine() : chain_{std::make_unique<Chain>(RuleSet{})} {}
Engine::~Engine() = default;

StateChanges Engine::start(const Genesis& genesis, const RuleSet& rules) {
  const DialectScope scope{{rules.release, genesis.chain}};
  chain_ = std::make_unique<Chain>(rules);
  BlockResult result;
  try {
    set_clock(*chain_, 1, genesis.time);
    import_genesis(*chain_, genesis);
    run_block(*chain_, {1, genesis.time}, result);
  } catch (const Panic& reason) {
    throw InvalidGenesis{reason.what()};
  } catch (const Refusal& refusal) {
    throw InvalidGenesis{describe(refusal.error)};
  }
  chain_->is_running = true;
  return std::move(result.state);
}

BlockResult Engine::apply(const Block& block) {
  if (!std::exchange(chain_->is_running, false)) throw std::logic_error{"no chain is running"};
  const DialectScope scope{chain_->dialect};
  chain_->faults.clear();
  BlockResult result;
  try {
    run_block(*chain_, block, result);
    chain_->is_running = true;
  } catch (const Panic&) {
    result = {.halt = true};
  }
  return result;
}

const std::vector<FaultMark>& Engine::faults() const { return chain_->faults; }

}  // namespace dexspec::engine
