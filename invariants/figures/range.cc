#include "invariants/figures/range.h"

namespace dexspec::invariants::figures {
namespace {

Range nearest(const Exact& number) {
  static const Exact half = Exact{5}.shifted(-1);
  const Exact raised = number.shifted(decimal_places) + half;
  const Exact places = raised.floor();
  Range range = places.shifted(-decimal_places);
  if (places == raised) range.least = (places - 1).shifted(-decimal_places);
  return range;
}

Range nearest(const Exact& one, const Exact& other) {
  Range range = nearest(one);
  range.include(nearest(other));
  return range;
}

}  // namespace

Range& Range::operator+=(const Range& other) {
  least += other.least;
  most += other.most;
  return *this;
}

void Range::include(const Range& other) {
  if (other.least < least) least = other.least;
  if (other.most > most) most = other.most;
}

bool Range::contains(const Exact& number) const { return least <= number && number <= most; }

std::string Range::text() const {
  if (most >= boundless()) return "at least " + least.text();
  return least == most ? least.text() : "from " + least.text() + " to " + most.text();
}

Range around(const Exact& value, const Exact& dust) { return {value - dust, value + dust}; }

Range rounded_product(const Range& factor, const Exact& other) {
  if (factor.least == factor.most) return nearest(factor.least * other);
  return nearest(factor.least * other, factor.most * other);
}

Range rounded_quotient(const Range& dividend, const Exact& divisor) {
  Range quotient = dividend.least.over(divisor);
  quotient.include(dividend.most.over(divisor));
  // A quotient is cut off at twice the places before it is rounded.
  const Exact cut_off = Exact{1}.shifted(-2 * decimal_places);
  return nearest(quotient.least - cut_off, quotient.most + cut_off);
}

Exact boundless() { return Exact{1}.shifted(120); }

std::int64_t seconds_after(std::int64_t time, std::int64_t seconds) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(time) +
                                   static_cast<std::uint64_t>(seconds));
}

}  // namespace dexspec::invariants::figures
