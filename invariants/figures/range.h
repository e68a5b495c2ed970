// What a figure can be, where a rounding or the order of things in a block leaves a choice.
#pragma once

#include "invariants/exact.h"

namespace dexspec::invariants::figures {

struct Range {
  Range() = default;
  // Implicit, since most figures are known exactly.
  Range(const Exact& only) : least{only}, most{only} {}
  Range(Exact least, Exact most) : least{std::move(least)}, most{std::move(most)} {}

  Exact least;
  Exact most;

  Range& operator+=(const Range& other);
  void include(const Range& other);
  [[nodiscard]] bool contains(const Exact& number) const;
  [[nodiscard]] std::string text() const;
};

Range around(const Exact& value, const Exact& dust);

/// The nearest numbers of 18 places. A tie may go either way.
Range rounded_product(const Range& factor, const Exact& other);
Range rounded_quotient(const Range& dividend, const Exact& divisor);

/// More than any amount.
Exact boundless();

/// A sum of times. Those of a genesis can be anything, and wrap around.
std::int64_t seconds_after(std::int64_t time, std::int64_t seconds);

}  // namespace dexspec::invariants::figures
