#include "invariants/tests/corruptions.h"
#include "spec/errors.h"

namespace dexspec::invariants {
namespace {

const std::string stranger = to_string(Address{std::string(20, 'x')});

void execute_as_stranger(Scene& scene) {
  for (MsgExec* wrapper : scene.messages<MsgExec>()) wrapper->grantee = stranger;
}

/// Changes the authorizations of one kind, in the messages and in the state alike.
template <class Kind>
void narrow(Scene& scene, void (*change)(Kind&)) {
  const auto apply = [&](Grant& grant) {
    if (!grant.authorization) return;
    if (auto* kind = std::get_if<Kind>(&*grant.authorization)) change(*kind);
  };
  for (MsgGrant* request : scene.messages<MsgGrant>()) apply(request->grant);
  for (auto& [key, grant] : scene.result.state.authz_grants) {
    if (grant) apply(*grant);
  }
}

void grant_another_market(Scene& scene) {
  narrow<OrderAuthorization<MsgCreateSpotLimitOrder>>(
      scene, [](auto& authorization) { authorization.market_ids = {to_string(MarketId{})}; });
}

void grant_another_subaccount(Scene& scene) {
  narrow<BatchUpdateOrdersAuthz>(
      scene, [](auto& authorization) { authorization.subaccount_id = to_string(SubaccountId{}); });
}

void grant_a_lower_limit(Scene& scene) {
  narrow<GenericExchangeAuthorization>(scene, [](auto& authorization) {
    for (Coin& most : authorization.spend_limit) most.amount = 1;
  });
}

void keep_every_grant(Scene& scene) {
  std::erase_if(scene.result.state.authz_grants, [](const auto& row) { return !row.second; });
}

void store_no_expiration(Scene& scene) {
  for (auto& [key, grant] : scene.result.state.authz_grants) {
    if (grant) grant->expiration.reset();
  }
}

void refuse_for_want_of_a_grant(Scene& scene) {
  for (std::size_t index = 0; index < scene.block.txs.size(); ++index) {
    const bool is_wrapper = std::holds_alternative<MsgExec>(scene.block.txs[index].front().body);
    if (!is_wrapper || scene.result.txs[index].code != 0) continue;
    scene.block.txs.push_back(Transaction{scene.block.txs[index]});
    scene.result.txs.push_back({.code = error::authz::no_grant.code, .codespace = "authz"});
    return;
  }
}

}  // namespace

std::vector<Corruption> authz_corruptions() {
  const std::string within = "nobody_acts_beyond_a_grant";
  const std::string follow = "grants_follow_messages";
  return {
      {within, "authz/expiry", execute_as_stranger},
      {within, "authz/order-authorizations", grant_another_market},
      {within, "authz/batch-update", grant_another_subaccount},
      {within, "injective-1.20/limited-grant-accepts", grant_a_lower_limit},
      {follow, "authz/expiry", keep_every_grant},
      {follow, "authz/grant-and-revoke", keep_every_grant},
      {follow, "authz/expiry", store_no_expiration},
      {"refusals_have_grounds", "authz/order-authorizations", refuse_for_want_of_a_grant},
  };
}

}  // namespace dexspec::invariants
