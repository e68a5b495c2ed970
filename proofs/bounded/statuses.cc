// What every run keeps true of a spot market's status, under each rule set.
#include "proofs/bounded/checks.h"
#include "proofs/bounded/status_run.h"

namespace dexspec::proofs::status {
namespace {

using enum MarketStatus;
using StatusStage = Run::value_type;

/// The switches of `documents` that bear on these steps.
constexpr RuleSet documents{.suspended_status = true, .status_graph = true};

Truth always(const Run& run, const std::function<Truth(const StatusStage&)>& holds) {
  Truth result;
  for (const StatusStage& stage : run) result = result && holds(stage);
  return result;
}

Truth can_cancel(const StatusStage& stage) {
  return implies(stage.before.orders > 0, stage.transitions[cancel].is_accepted);
}

void orders_follow_the_status(Statement& given, int depth, const RuleSet& rules) {
  const Run run = any_run(given, depth, rules);
  given.claim(always(run, [](const StatusStage& stage) {
    return implies(stage.after.orders > stage.before.orders, stage.before.status == Active) &&
           implies(stage.after.status == Demolished, stage.after.orders == 0);
  }));
  given.control("a paused market has no orders either", always(run, [](const StatusStage& stage) {
                  return implies(stage.after.status == Paused, stage.after.orders == 0);
                }));
}

void node_always_allows_cancels(Statement& given, int depth) {
  const Run run = any_run(given, depth, {});
  given.claim(always(run, [](const StatusStage& stage) {
    return can_cancel(stage) &&
           !(stage.after.status == Suspended || stage.after.status == Unspecified);
  }));
  given.control("no spot market ever expires", always(run, [](const StatusStage& stage) {
                  return !(stage.after.status == Expired);
                }));
}

void documents_block_cancels_only_in_a_pause(Statement& given, int depth) {
  const Run run = any_run(given, depth, documents);
  given.claim(always(run, [](const StatusStage& stage) {
    return can_cancel(stage) || stage.before.status == Paused;
  }));
  given.control("a pause does not block them", always(run, can_cancel));
}

void documents_make_demolition_final(Statement& given, int depth) {
  const Run run = any_run(given, depth, documents);
  given.claim(always(run, [](const StatusStage& stage) {
    const Status& before = stage.before.status;
    const Status& after = stage.after.status;
    return implies(before == Demolished, after == Demolished) &&
           implies(before == Active, !(after == Demolished)) && !(after == Expired);
  }));
  given.control("no market is ever demolished", !(run.back().after.status == Demolished));
}

}  // namespace

Proofs status_checks() {
  const std::string orders_claim =
      ", only an active spot market gains orders, and a demolished one has none.";
  return {
      bounded_check(
          "node_orders_follow_the_status", "Under injective-1.17" + orders_claim,
          [](Statement& given, int depth) { orders_follow_the_status(given, depth, {}); }),
      bounded_check("node_always_allows_cancels",
                    "Under injective-1.17, a spot order can always be cancelled, and no market "
                    "becomes suspended or unspecified.",
                    node_always_allows_cancels),
      bounded_check(
          "documents_orders_follow_the_status", "Under documents" + orders_claim,
          [](Statement& given, int depth) { orders_follow_the_status(given, depth, documents); }),
      bounded_check("documents_block_cancels_only_in_a_pause",
                    "Under documents, a spot order can be cancelled unless its market is paused.",
                    documents_block_cancels_only_in_a_pause),
      bounded_check("documents_make_demolition_final",
                    "Under documents, an active spot market must stop before it is demolished, "
                    "never comes back after that, and never expires.",
                    documents_make_demolition_final),
  };
}

}  // namespace dexspec::proofs::status
