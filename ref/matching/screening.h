// The tests that an order must pass each time it comes up in a walk. Unless a switch says
// otherwise, they take its original quantity and margin, however much of it is filled.
#pragma once

#include "ref/matching/batch.h"

namespace dexspec::ref {

enum class Screening : std::uint8_t { passed, short_of_margin, failed_otherwise };

Screening screen(State& state, Batch& batch, const Entry& entry);
bool passes_cap_test(State& state, Batch& batch, const Entry& entry);

/// Assigns a quantity to the order, and counts it toward the cap.
void fill(const Context& context, Batch& batch, Entry& entry, const Decimal& quantity);

/// The batch's copy of the order's position. `is_screening` brings funding to it, if this loads it.
Position& working_position(const State& state, Batch& batch, const Entry& entry, bool is_screening);

}  // namespace dexspec::ref
