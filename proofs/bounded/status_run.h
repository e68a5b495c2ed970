// Steps in the life of a spot market: proposals that set its status or close it, orders, cancels.
#pragma once

#include "proofs/bounded/run.h"
#include "spec/records/markets.h"
#include "spec/rule_set.h"

namespace dexspec::proofs::status {

/// A symbolic `MarketStatus`.
struct Status {
  Symbol number;

  friend Truth operator==(const Status& left, const Status& right) {
    return left.number == right.number;
  }
  friend Truth operator==(const Status& left, MarketStatus right) {
    return left.number == static_cast<int>(right);
  }
};

enum Action : std::uint8_t { update, force_closure, place, cancel, actions };

struct State {
  Status status;
  Symbol orders;  ///< How many rest in the book.

  std::vector<Symbol*> fields() { return {&status.number, &orders}; }
};

struct Step {
  Symbol action;
  Status proposed;
};

using Run = std::vector<Stage<State, Step>>;

/// It starts from a launch: active, and without orders.
Run any_run(Statement& given, int depth, const RuleSet& rules);

}  // namespace dexspec::proofs::status
