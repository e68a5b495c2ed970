// Stop and take orders at the end of a block: firing them, and dropping those with nothing behind
// them.
#pragma once

#include "ref/derivatives/book.h"

namespace dexspec::ref {

struct Triggered {
  Market market;
  ConditionalOrder order;
};

/// The orders of one style that the mark price has reached, by market.
std::vector<Triggered> triggered_orders(const State& state, Style style);

/// Cancels them all, then places each anew as an ordinary order.
void fire(State& state, const std::vector<Triggered>& orders);

void cancel_unbacked_conditional_orders(State& state);

}  // namespace dexspec::ref
