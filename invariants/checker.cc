#include "invariants/checker.h"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "invariants/audit.h"
#include "invariants/judge.h"
#include "invariants/oracle.h"
#include "invariants/plain_block.h"
#include "spec/chain.h"

namespace dexspec::invariants {
namespace {

std::int64_t whole_seconds(Time time) {
  return std::chrono::floor<std::chrono::seconds>(time).time_since_epoch().count();
}

/// The supply after block 1. That block, whose events no trace shows, can redeem insurance shares.
std::map<Denom, Exact> opening_supply(const Export& genesis, const StateChanges& state) {
  std::map<Denom, Exact> supply{genesis.supply.begin(), genesis.supply.end()};
  std::erase_if(supply, [](const auto& entry) { return is_share(entry.first); });
  for (const auto& [key, amount] : state.bank) {
    if (amount && is_share(key.denom)) supply[key.denom] += *amount;
  }
  return supply;
}

}  // namespace

struct Checker::Chain {
  RuleSet rules;
  Dialect dialect = dexspec::dialect();
  // Both take each block's changes, one before the claims run and one after.
  Snapshot before;
  Snapshot after;
  Ledger ledger;
  Oracle oracle;
  PendingProposals proposals;
  std::map<Denom, std::uint32_t> denom_decimals;
  Judge judge;

  Violations examine(const Block& block, const BlockResult& result, const Traffic& traffic,
                     const StateChanges& changes, const Activity& activity,
                     std::span<const FaultMark> marks,
                     const std::map<Denom, Exact>* opening_supply = nullptr) {
    static const std::map<Denom, Exact> none;
    after.advance(changes);
    const Transition transition{before, after, changes, activity, opening_supply != nullptr};
    ledger.advance(transition);
    const std::int64_t now = whole_seconds(block.time);
    oracle.advance(transition, now);
    Violations violations = judge.examine({transition, block, result, traffic, oracle, ledger,
                                           rules, now, opening_supply ? *opening_supply : none},
                                          marks);
    before.advance(changes);
    return violations;
  }

  /// The node imports any genesis. What is wrong in the genesis itself is no implementation's
  /// doing.
  void blame_genesis(Violations& violations, Export genesis) {
    const Violations inherited = audit(std::move(genesis), rules).violations;
    for (Violation& violation : violations) {
      const auto is_same = [&](const Violation& other) {
        return other.invariant == violation.invariant && other.key == violation.key;
      };
      if (std::ranges::any_of(inherited, is_same)) judge.blame_genesis(violation);
    }
  }
};

Checker::Checker() = default;
Checker::Checker(Checker&& other) noexcept = default;
Checker& Checker::operator=(Checker&& other) noexcept = default;
Checker::~Checker() = default;

Violations Checker::start(const Genesis& genesis, const RuleSet& rules, const StateChanges& state,
                          std::span<const FaultMark> marks) {
  const DialectScope scope{{rules.release, genesis.chain}};
  chain_ = std::make_unique<Chain>();
  chain_->rules = rules;
  chain_->oracle = Oracle{genesis, rules};
  chain_->denom_decimals = genesis.denom_decimals;
  chain_->judge.begin(genesis);
  chain_->ledger.stakes[validator()] = validator_stake;
  Export imported = export_of(genesis);
  const std::map<Denom, Exact> supply = opening_supply(imported, state);
  const Block first{.height = 1, .time = genesis.time};
  const BlockResult nothing;
  Violations violations = chain_->examine(first, nothing, {first, nothing, chain_->proposals},
                                          state, {}, marks, &supply);
  if (has_finding(violations)) chain_->blame_genesis(violations, std::move(imported));
  return violations;
}

Violations Checker::step(const Block& block, const BlockResult& result,
                         std::span<const FaultMark> marks) {
  const DialectScope scope{chain_->dialect};
  if (result.halt) return {chain_->judge.record_halt(block.height, marks)};
  Traffic traffic{block, result, chain_->proposals};
  const auto plain = make_plain(traffic, chain_->before, chain_->denom_decimals);
  const Block& plain_block = plain ? plain->block : block;
  const BlockResult& plain_result = plain ? plain->result : result;
  Activity activity;
  read_messages(activity, plain_block, plain_result, plain ? plain->proposals : chain_->proposals);
  read_events(activity, plain_result, chain_->before);
  trace_fills(activity, chain_->before);
  Violations violations =
      chain_->examine(plain_block, plain_result, traffic, result.state, activity, marks);
  keep_proposals(chain_->proposals, block, result);
  return violations;
}

const ObservedState& Checker::state() const { return chain_->after; }

std::vector<NotChecked> Checker::not_checked() const {
  return chain_->judge.not_checked("it is about a block and the trace has none");
}

CoarseDust Checker::coarse_dust() const {
  return chain_ ? coarse_dust_of(chain_->ledger) : CoarseDust{};
}

std::span<const Invariant> catalogue() {
  static const std::vector<Invariant> invariants = [] {
    std::vector<Invariant> list;
    for (const Entry& entry : entries()) list.push_back({entry.name, entry.claim});
    return list;
  }();
  return invariants;
}

std::string to_string(const Violation& violation) {
  std::string line = violation.invariant + ": " + violation.key + ": " + violation.detail;
  if (!violation.known_as) return line;
  return line + " [known fault " + boost::describe::enum_to_string(*violation.known_as, "") + ']';
}

bool has_finding(const Violations& violations) {
  return std::any_of(violations.begin(), violations.end(),
                     [](const Violation& violation) { return !violation.known_as; });
}

}  // namespace dexspec::invariants
