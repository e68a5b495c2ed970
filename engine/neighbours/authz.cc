#include "engine/neighbours/authz.h"

#include <strings.h>

#include "engine/accounts/funds.h"
#include "engine/handlers.h"
#include "engine/orders/checks.h"
#include "engine/transactions.h"

namespace dexspec::engine {
namespace {

void check_two_parties(Chain& chain, const std::string& granter, const std::string& grantee) {
  require(granter.size() != grantee.size() || strcasecmp(granter.c_str(), grantee.c_str()) != 0,
          error::authz::grantee_is_granter);
  checked_party(chain, grantee);
  checked_party(chain, granter);
}

void remove_grant(Chain& chain, const GrantKey& key) {
  const Grant* const old = chain.authz_grants.find(key);
  if (old == nullptr) return;
  if (old->expiration) chain.grant_expiries.erase({*old->expiration, key});
  chain.authz_grants.erase(key);
}

template <class Variant>
void settle_unset_limits(Variant& authorization) {
  if (auto* const limited = std::get_if<GenericExchangeAuthorization>(&authorization)) {
    for (Coin& most : limited->spend_limit) most.amount = most.amount.or_zero();
  }
}

}  // namespace

void screen_grants(const std::vector<Message>& messages) {
  for (const Message& message : messages) {
    if (const auto* const wrapper = std::get_if<MsgExec>(&message.body))
      screen_grants(wrapper->msgs);
    if (const auto* const request = std::get_if<MsgGrant>(&message.body)) {
      const auto& authorization = request->grant.authorization;
      require(authorization && served_type(*authorization) != "/injective.evm.v1.MsgEthereumTx",
              error::sdk::unauthorized);
    }
  }
}

void execute(Chain& chain, const MsgGrant& message) {
  Grant grant = message.grant;
  if (!grant.authorization) refuse(error::sdk::bad_type);
  check_two_parties(chain, message.granter, message.grantee);
  validate_authorization(*grant.authorization);
  Account& grantee = checked_account(chain, message.grantee);
  require(grantee.exists || !grantee.blocked, error::sdk::unauthorized);
  create_account(chain, grantee);
  const std::string_view type = served_type(*grant.authorization);
  require(is_routed_type(chain, type), error::sdk::bad_type);
  require(!grant.expiration || Timestamp::of(chain.time) < *grant.expiration,
          error::authz::bad_expiration);

  const GrantKey key{checked_account(chain, message.granter).address, grantee.address,
                     std::string{type.substr(1)}};
  settle_unset_limits(*grant.authorization);
  if (auto* const older = std::get_if<V1Authorization>(&*grant.authorization)) {
    settle_unset_limits(older->twin);
  }
  remove_grant(chain, key);
  if (grant.expiration) chain.grant_expiries.set({*grant.expiration, key}, true);
  chain.authz_grants.set(key, std::move(grant));
}

void execute(Chain& chain, const MsgRevoke& message) {
  check_two_parties(chain, message.granter, message.grantee);
  require(!message.msg_type_url.empty(), error::sdk::bad_request);
  const GrantKey key{checked_account(chain, message.granter).address,
                     checked_account(chain, message.grantee).address,
                     message.msg_type_url.substr(1)};
  require(message.msg_type_url.front() == '/' && chain.authz_grants.contains(key),
          error::authz::no_grant);
  remove_grant(chain, key);
}

void require_permission(Chain& chain, const Account& grantee, const Message& message) {
  const Account& signer = *checked_party(chain, message.signer(), error::unregistered).account;
  if (&signer == &grantee) return;
  const Grant* const grant = chain.authz_grants.find(
      {signer.address, grantee.address, std::string{message.type_name().substr(1)}});
  if (grant == nullptr) refuse(error::authz::no_grant);
  require(permits(chain, *grant->authorization, message), error::sdk::unauthorized);
}

void drop_expired_grants(Chain& chain) {
  const auto& queue = chain.grant_expiries.rows();
  while (!queue.empty() && queue.begin()->first.first < Timestamp::of(chain.time)) {
    remove_grant(chain, GrantKey{queue.begin()->first.second});
  }
}

}  // namespace dexspec::engine
