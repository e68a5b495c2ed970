#include "engine/engine.h"

namespace dexspec::engine {

struct Chain {
  std::vector<FaultMark> faults;
};

Engine::Engine() : chain_{std::make_unique<Chain>()} {}
Engine::~Engine() = default;

StateChanges Engine::start(const Genesis&, const RuleSet&) {
  throw Unsupported{"the engine has no rules yet"};
}

BlockResult Engine::apply(const Block&) { throw Unsupported{"the engine has no rules yet"}; }

const std::vector<FaultMark>& Engine::faults() const { return chain_->faults; }

}  // namespace dexspec::engine
