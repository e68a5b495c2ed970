// Fee discounts: the schedule, the buckets of past volume, and each account's tier.
#pragma once

#include "ref/incentives/activity.h"
#include "spec/messages/proposals.h"

namespace dexspec::ref {

/// The discount applies in every market, qualified or not, but never to a rebate.
Decimal discounted_rate(State& state, Activity& activity, const Address& account, Role role,
                        const Decimal& rate);

/// Notes that the subaccount's owner has placed an order, so that its tier is settled before
/// matching.
void mark_active(State& state, const MarketId& market, const SubaccountId& subaccount);
void refresh_active_tiers(State& state);

void advance_discount_buckets(State& state);

void check(const Context& context, const FeeDiscountProposal& proposal);
void execute(State& state, const FeeDiscountProposal& proposal);

}  // namespace dexspec::ref
