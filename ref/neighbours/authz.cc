#include "ref/neighbours/authz.h"

#include <cctype>

#include "ref/core/checks.h"
#include "ref/neighbours/authorizations.h"
#include "ref/routing.h"
#include "spec/chain.h"
#include "spec/implementation.h"

namespace dexspec::ref {
namespace {

constexpr std::string_view ethereum_transaction = "/injective.evm.v1.MsgEthereumTx";

GrantKey grant_key(const Address& granter, const Address& grantee, std::string_view type) {
  // A text without the slash is no message's type, and gets a key that no grant has.
  return {granter, grantee, std::string{type.starts_with('/') ? type.substr(1) : ""}};
}

GrantKey checked_key(const std::string& granter, const std::string& grantee,
                     std::string_view type) {
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  require(!std::ranges::equal(granter, grantee, {}, lower, lower),
          error::authz::grantee_is_granter);
  return grant_key(address_from(granter), address_from(grantee), type);
}

void settle_amounts(Authorization& authorization) {
  auto* older = std::get_if<V1Authorization>(&authorization);
  auto* limited = older ? std::get_if<GenericExchangeAuthorization>(&older->twin)
                        : std::get_if<GenericExchangeAuthorization>(&authorization);
  if (!limited) return;
  for (Coin& coin : limited->spend_limit) coin.amount = coin.amount.or_zero();
}

void require_authorized(State& state, const Address& grantee, const Message& message) {
  const Address signer = address_from(message.signer(), error::unregistered);
  if (signer == grantee) return;
  const Grant grant =
      found(state.authz_grants.find(grant_key(signer, grantee, message.type_name())),
            error::authz::no_grant);
  require(accepts(state, *grant.authorization, message), error::sdk::unauthorized);
}

}  // namespace

bool is_forbidden_grant(const Message& message) {
  if (const auto* wrapper = std::get_if<MsgExec>(&message.body)) {
    return std::ranges::any_of(wrapper->msgs, is_forbidden_grant);
  }
  const auto* request = std::get_if<MsgGrant>(&message.body);
  if (!request) return false;
  const auto& authorization = request->grant.authorization;
  return !authorization || served_type(*authorization) == ethereum_transaction;
}

void execute(State& state, const MsgGrant& message) {
  state.rule("authz.grant");
  Authorization authorization = found(message.grant.authorization, error::sdk::bad_type);
  const GrantKey key = checked_key(message.granter, message.grantee, served_type(authorization));
  check_authorization(state, authorization);
  require(state.accounts.contains(key.grantee) || !is_blocked(state.rules, key.grantee),
          error::sdk::unauthorized);
  require(has_handler(state.rules, served_type(authorization)), error::sdk::bad_type);
  const auto& expiration = message.grant.expiration;
  require(!expiration || *expiration > Timestamp::of(state.time), error::authz::bad_expiration);

  state.accounts.insert(key.grantee);
  settle_amounts(authorization);
  state.authz_grants.set(key, {.authorization = authorization, .expiration = expiration});
}

void execute(State& state, const MsgRevoke& message) {
  state.rule("authz.revoke");
  const GrantKey key = checked_key(message.granter, message.grantee, message.msg_type_url);
  require(!message.msg_type_url.empty(), error::sdk::bad_request);
  require(state.authz_grants.contains(key), error::authz::no_grant);
  state.authz_grants.erase(key);
}

ExecResponse execute(State& state, const MsgExec& message) {
  state.rule("authz.exec");
  require(!message.grantee.empty(), error::unregistered);
  const Address grantee = address_from(message.grantee);
  require(!message.msgs.empty(), error::sdk::bad_request);
  for (const Message& inner : message.msgs) check_inner_message(state, inner);

  ExecResponse response;
  for (const Message& inner : message.msgs) {
    if (std::holds_alternative<MsgSubmitProposal>(inner.body)) {
      throw Unsupported{"a proposal inside MsgExec is out of scope"};
    }
    require_authorized(state, grantee, inner);
    require(is_routed(inner), error::sdk::unknown_request);
    response.results.push_back({execute_message(state, inner)});
  }
  return response;
}

void expire_grants(State& state) {
  std::vector<GrantKey> expired;
  for (const auto& [key, grant] : state.authz_grants) {
    if (grant.expiration && *grant.expiration < Timestamp::of(state.time)) expired.push_back(key);
  }
  for (const GrantKey& key : expired) {
    state.rule("authz.expiry");
    state.authz_grants.erase(key);
  }
}

}  // namespace dexspec::ref
