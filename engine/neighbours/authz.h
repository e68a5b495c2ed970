// Grants of one account to another, and what they permit.
#pragma once

#include "engine/state/chain.h"
#include "spec/message.h"

namespace dexspec::engine {

/// Refuses a grant without an authorization, or one for Ethereum transactions.
void screen_grants(const std::vector<Message>& messages);

/// Refuses unless `grantee` may send the message in its signer's name.
void require_permission(Chain& chain, const Account& grantee, const Message& message);

void drop_expired_grants(Chain& chain);

// In authorizations.cc.

void validate_authorization(const Authorization& authorization);
bool permits(Chain& chain, const Authorization& authorization, const Message& message);

}  // namespace dexspec::engine
