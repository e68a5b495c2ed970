// Coins outside the exchange: the bank and the community pool.
#pragma once

#include "ref/core/state.h"
#include "spec/chain.h"
#include "spec/messages/neighbours.h"
#include "spec/messages/proposals.h"

namespace dexspec::ref {

Integer bank_balance(const State& state, const Address& owner, const Denom& denom);
/// Panics on a malformed denom.
bool has_supply(const State& state, const Denom& denom);
/// From the denom's metadata; 0 without any.
std::uint32_t decimals_of(const State& state, const Denom& denom);

void mint(State& state, const Address& to, const Coin& coin);
void burn(State& state, const Address& from, const Coin& coin);
void send(State& state, const Address& from, const Address& to, const Coin& coin);
/// A module's payment to an account, which must not be blocked.
void pay_out(State& state, std::string_view module, const Address& to, const Coin& coin);

void fund_community_pool(State& state, const Address& from, const Coin& coin);
void spend_community_pool(State& state, const Address& to, const Coin& coin);

void execute(State& state, const MsgSend& message);
void execute(State& state, const MsgFundCommunityPool& message);
void check(const Context& context, const BatchCommunityPoolSpendProposal& proposal);
void execute(State& state, const BatchCommunityPoolSpendProposal& proposal);

}  // namespace dexspec::ref
