#include "properties/generation/amounts.h"

#include <algorithm>

namespace dexspec::properties {
namespace {

constexpr int places = 18;
constexpr int largest_exponent = 58;

const std::vector<Decimal>& powers_of_ten() {
  static const std::vector<Decimal> powers = [] {
    std::vector<Decimal> all{last_place};
    while (std::ssize(all) <= places + largest_exponent) all.push_back(all.back() * Decimal{10});
    return all;
  }();
  return powers;
}

}  // namespace

const Decimal& ten_to(int exponent) { return powers_of_ten().at(exponent + places); }

int leading_place(const Decimal& value) {
  const auto& powers = powers_of_ten();
  const auto above = std::upper_bound(powers.begin() + 1, powers.end(), value);
  return static_cast<int>(above - powers.begin()) - 1 - places;
}

Decimal percent_of(const Decimal& value, std::int64_t percent) {
  return value * Decimal{percent} * ten_to(-2);
}

Decimal down_to(const Decimal& value, const Decimal& step) {
  return ref::truncated(value / step) * step;
}

Decimal up_to(const Decimal& value, const Decimal& step) {
  const Decimal below = down_to(value, step);
  return below < value ? below + step : below;
}

Integer whole_part(const Decimal& value) { return ref::to_integer(value); }

Decimal as_decimal(const Integer& value) { return ref::to_decimal(value); }

Decimal draw_decimal(Choices& choices, std::initializer_list<std::string_view> texts) {
  return parse_decimal(choices.among(texts)).value();
}

Decimal draw_below(Choices& choices, const Decimal& bound) {
  return bound * Decimal{Sign::plus, {choices.below(1'000'000'000'000'000'000)}};
}

Decimal draw_around(Choices& choices, const Decimal& threshold, const Decimal& step) {
  return threshold + step * Decimal{choices.among({0, 0, 1, -1})};
}

}  // namespace dexspec::properties
