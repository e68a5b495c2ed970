#include "properties/match.h"

#include <boost/describe/enum_to_string.hpp>

#include "trace/rule_sets.h"

namespace dexspec::properties {
namespace {

constexpr std::string_view exception_in_rival = "exception in the rival";
constexpr std::string_view exception_in_invariants = "exception in the invariants";

std::set<std::string> names_of(const std::vector<FaultMark>& marks) {
  std::set<std::string> names;
  for (const FaultMark& mark : marks) {
    names.insert(std::string{boost::describe::enum_to_string(mark.fault, "")} + ' ' +
                 (mark.market ? to_string(*mark.market) + ' ' : "") + mark.denom);
  }
  return names;
}

std::string joined(const std::set<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text.empty() ? "none" : text;
}

}  // namespace

void Match::start(const Genesis& genesis, const RuleSet& rules) {
  start({.rules = rules == RuleSet{} ? "" : trace::format_rules(rules), .genesis = genesis});
}

void Match::start(const trace::Header& header) {
  if (played_ != nullptr) *played_ = {.header = header};
  const RuleSet rules = trace::parse_rules(header.rules);
  StateChanges state;
  guard(exception_in_model, [&] {
    state = referee_.model.start(header.genesis, rules);
    if (played_ != nullptr) played_->expect = state;
    for (const FaultMark& mark : referee_.model.faults()) verdict_.faults.insert(mark.fault);
  });
  guard(exception_in_rival, [&] {
    if (referee_.rival == nullptr) return;
    const StateChanges other = referee_.rival->start(header.genesis, rules);
    if (other != state) note(trace::compare(state, other));
    compare_marks();
  });
  guard(exception_in_invariants, [&] {
    if (!referee_.check_invariants) return state_.apply(state);
    note(checker_.start(header.genesis, rules, state, referee_.model.faults()));
  });
}

void Match::step(const Block& block) {
  height_ = block.height;
  if (played_ != nullptr) played_->steps.push_back({block});
  BlockResult result;
  guard(exception_in_model, [&] {
    result = referee_.model.apply(block);
    if (played_ != nullptr) played_->steps.back().expect = result;
    count(block, result);
  });
  guard(exception_in_rival, [&] {
    if (referee_.rival == nullptr) return;
    const BlockResult other = referee_.rival->apply(block);
    if (other != result) note(trace::compare(result, block, other));
    compare_marks();
  });
  guard(exception_in_invariants, [&] {
    if (!referee_.check_invariants) return state_.apply(result.state);
    note(checker_.step(block, result, referee_.model.faults()));
  });
  halted_ = result.halt;
}

void Match::guard(std::string_view cause, const std::function<void()>& work) {
  if (!goes_on()) return;
  try {
    work();
  } catch (const std::exception& error) {
    const bool out_of_scope = dynamic_cast<const Unsupported*>(&error) != nullptr ||
                              dynamic_cast<const InvalidGenesis*>(&error) != nullptr;
    // The model alone decides what is out of scope.
    if (out_of_scope && cause == exception_in_model) {
      verdict_.skipped = error.what();
    } else {
      fail(Failure::Kind::crash, cause, "  " + std::string{error.what()} + '\n');
    }
  }
}

void Match::fail(Failure::Kind kind, std::string_view cause, std::string detail) {
  if (!verdict_.failure) verdict_.failure = {kind, std::string{cause}, height_, std::move(detail)};
}

void Match::note(const std::optional<trace::Difference>& difference) {
  if (difference) verdict_.failure = mismatch(*difference, "rival");
}

void Match::note(const invariants::Violations& violations) {
  for (const invariants::Violation& violation : violations) {
    std::string cause = "violation of " + violation.invariant;
    if (violation.known_as) {
      if (!referee_.strict) continue;
      cause += std::string{" by the known fault "} +
               boost::describe::enum_to_string(*violation.known_as, "");
    }
    fail(Failure::Kind::violation, cause, "  " + to_string(violation) + '\n');
  }
}

void Match::compare_marks() {
  const auto expected = names_of(referee_.model.faults());
  const auto actual = names_of(referee_.rival->faults());
  if (expected == actual) return;
  fail(Failure::Kind::mismatch, mismatch_in_marks,
       "  model  " + joined(expected) + "\n  rival  " + joined(actual) + '\n');
}

void Match::count(const Block& block, const BlockResult& result) {
  ++verdict_.blocks;
  verdict_.transactions += block.txs.size();
  for (const Transaction& tx : block.txs) verdict_.messages += tx.size();
  for (const TransactionResult& tx : result.txs) verdict_.successes += tx.code == 0 ? 1 : 0;
  for (const FaultMark& mark : referee_.model.faults()) verdict_.faults.insert(mark.fault);
}

}  // namespace dexspec::properties
