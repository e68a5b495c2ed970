#include "proofs/bounded/status_run.h"

#include "ref/formulas/status.h"

namespace dexspec::proofs::status {
namespace {

using enum MarketStatus;

Transition<State> set_status(const State& before, const Status& proposed, const RuleSet& rules) {
  const Truth is_known = rules.suspended_status || !(proposed == Suspended);
  const Truth may_follow =
      !rules.status_graph || ref::follows_status_graph(before.status, proposed);
  return {true,
          is_known && may_follow,
          {proposed, select(proposed == Demolished, Symbol{0}, before.orders)}};
}

Transition<State> close(const State& before, const RuleSet& rules) {
  Symbol next;
  for (const MarketStatus status : {Unspecified, Active, Paused, Demolished, Expired, Suspended}) {
    const Symbol after = static_cast<int>(ref::status_after_forced_closure(status, rules));
    next = select(before.status == status, after, next);
  }
  return {true, true, {{next}, 0}};
}

}  // namespace

Run any_run(Statement& given, int depth, const RuleSet& rules) {
  State state{{static_cast<int>(Active)}, 0};
  Run run;
  for (int index = 0; index < depth; ++index) {
    const std::string of_step = " " + std::to_string(index + 1);
    const Step step{given.choice("action" + of_step, actions),
                    {given.input("status" + of_step, {"1", "5", "1"})}};
    run.push_back(make_stage<State>(
        state, step,
        {set_status(state, step.proposed, rules),
         close(state, rules),
         {true, ref::allows_orders(state.status), {state.status, state.orders + 1}},
         {true,
          state.orders > 0 && ref::allows_spot_cancels(state.status, rules),
          {state.status, state.orders - 1}}}));
    state = run.back().after;
  }
  given.describe_bounds(up_to(depth) + " from a launch");
  return run;
}

}  // namespace dexspec::proofs::status
