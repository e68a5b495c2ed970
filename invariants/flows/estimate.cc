#include "invariants/flows/estimate.h"

namespace dexspec::invariants::flows {
namespace {

Estimate rounded(Estimate amount) {
  // A little over half of the last place, since `Exact::over` cuts its quotients off too.
  static const Exact half_place = Exact{501}.shifted(-decimal_places - 3);
  if (amount.dust.sign() == 0) {
    const Exact places = amount.value.shifted(decimal_places);
    const Exact whole = places.floor();
    if (whole == places) return {whole.shifted(-decimal_places)};
  }
  amount.dust += half_place;
  return amount;
}

}  // namespace

Estimate Estimate::between(const Exact& low, const Exact& high) {
  return {(low + high).over(2), abs(high - low).over(2)};
}

Estimate Estimate::times(const Exact& factor) const {
  if (factor.sign() == 0) return {};
  return rounded({value * factor, dust * abs(factor)});
}

Estimate Estimate::over(const Exact& divisor) const {
  return rounded({value.over(divisor), dust.sign() == 0 ? dust : dust.over(abs(divisor))});
}

Estimate& Estimate::operator+=(const Estimate& other) {
  value += other.value;
  dust += other.dust;
  return *this;
}

Estimate& Estimate::operator-=(const Estimate& other) {
  value -= other.value;
  dust += other.dust;
  return *this;
}

}  // namespace dexspec::invariants::flows
