#include "ref/model.h"

#include "ref/block.h"
#include "ref/genesis.h"
#include "ref/observe.h"

namespace dexspec::ref {

struct Model::Chain {
  Dialect dialect;
  State state;
  ObservedState shown;

  BlockResult run(const Block& block) {
    BlockResult result = run_block(state, block);
    result.state = changes_since(shown, state);
    shown.apply(result.state);
    state.finish_block();
    return result;
  }
};

Model::Model() : chain_{std::make_unique<Chain>()} {}
Model::~Model() = default;

StateChanges Model::start(const Genesis& genesis, const RuleSet& rules) {
  auto listener = std::move(chain_->state.listener);
  chain_ = std::make_unique<Chain>();
  chain_->dialect = {rules.release, genesis.chain};
  const DialectScope scope{chain_->dialect};
  State& state = chain_->state;
  state.listener = std::move(listener);
  state.rules = rules;
  try {
    import_genesis(state, genesis);
    return chain_->run({.height = 1, .time = genesis.time}).state;
  } catch (const Panic& panic) {
    throw InvalidGenesis{panic.what()};
  } catch (const Rejection&) {
    throw InvalidGenesis{"an address in it is malformed, or relays for two providers"};
  }
}

BlockResult Model::apply(const Block& block) {
  const DialectScope scope{chain_->dialect};
  chain_->state.faults.clear();
  try {
    return chain_->run(block);
  } catch (const Panic&) {
    return {.halt = true};
  } catch (const Rejection&) {
    // Outside a transaction nothing can be refused. It takes a genesis with unbacked funds.
    return {.halt = true};
  }
}

const std::vector<FaultMark>& Model::faults() const { return chain_->state.faults; }

void Model::listen(std::function<void(const RuleMark&)> listener) {
  chain_->state.listener = std::move(listener);
}

StateChanges Model::changes_so_far() const {
  const DialectScope scope{chain_->dialect};
  return changes_since(chain_->shown, chain_->state);
}

}  // namespace dexspec::ref
