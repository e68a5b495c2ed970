// The stateful checks of a derivative order, in the order that decides its error.
#pragma once

#include "ref/derivatives/book.h"

namespace dexspec::ref {

struct Submission {
  const std::string& sender;
  const DerivativeOrder& order;
  OrderHash hash;
  Style style;
  /// It goes straight into the book, and so pays the maker rate.
  bool is_liquidators = false;
};

/// The order as it would be stored, before any check.
HeldOrder unchecked_order(const Submission& submission);

/// Checks the order and takes its hold. It may shrink the order and cancel others.
HeldOrder admit(State& state, const Market& market, const Submission& submission);

bool waits_for_rise(OrderType conditional_type);

}  // namespace dexspec::ref
