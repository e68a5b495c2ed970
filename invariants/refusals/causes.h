// The grounds on which a message, or one of its requests, can be refused at a moment.
#pragma once

#include "invariants/refusals/moment.h"

namespace dexspec::invariants::refusals {

// In form.cc.

/// What is wrong with a message whatever the state.
Grounds faults_of_form(const Message& message, const Reading& reading, const Moment& moment);
/// Whether all the ways in which this kind of message earns this code are known here.
bool is_decided(const Message& message, const Error& error);

// In authority.cc.

/// Why the sender may not send this message.
Grounds lack_of_authority(const Message& message, const Reading& reading, Moment& moment);

// In orders.cc.

void add_grounds(Grounds& grounds, Moment& moment, const Terms& terms, const Placement& order);

// In positions.cc.

void add_grounds(Grounds& grounds, Moment& moment, const Terms& terms, const MarginChange& change);
void add_grounds(Grounds& grounds, Moment& moment, const Terms& terms, const Closure& closure);
/// Whether the equity at `mark` is below `ratio` of the notional there.
Truth lacks_margin(const Holding& holding, const Exact& ratio, const Exact& mark);
/// Whether closing at `price` leaves too little for the loss and the fee.
Truth is_bankrupt_at(const Holding& holding, const Exact& price, const Exact& extra_margin,
                     const Exact& rate);

// In others.cc.

/// For a message as a whole, beyond its form, its sender and its requests.
Grounds grounds_against(const Message& message, const Reading& reading, Moment& moment);

// In causes.cc.

/// Nothing if the moment is too uncertain to tell.
std::optional<Grounds> grounds_against(const Request& request, Moment& moment);
std::vector<OrderId> orders_named(const Book& book, const Cancellation& cancellation);
Truth bars_cancellations(const RuleSet& rules, const Terms* terms);
/// A reduce-only order of this block cannot be cancelled once its position is gone.
bool is_stranded(Moment& moment, const Terms& terms, const OrderId& id, const OpenOrder& order);

// In caps.cc.

void check_caps(Moment& moment, Verdict& verdict);

}  // namespace dexspec::invariants::refusals
