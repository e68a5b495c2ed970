// The arithmetic that generators need, and the drawing of numbers.
#pragma once

#include <string_view>

#include "properties/choices.h"
#include "ref/decimal.h"

namespace dexspec::properties {

using ref::operator+;
using ref::operator-;
using ref::operator*;
using ref::operator/;

/// The smallest positive decimal.
inline constexpr Decimal last_place{Sign::plus, {1}};

/// Requires an exponent from -18 to 58.
const Decimal& ten_to(int exponent);
/// The exponent of the leading digit: 2 for 345, -1 for 0.5. For 0 and below it is -18.
int leading_place(const Decimal& value);

Decimal percent_of(const Decimal& value, std::int64_t percent);
Decimal down_to(const Decimal& value, const Decimal& step);
Decimal up_to(const Decimal& value, const Decimal& step);
Integer whole_part(const Decimal& value);
Decimal as_decimal(const Integer& value);

/// One of these constants.
Decimal draw_decimal(Choices& choices, std::initializer_list<std::string_view> texts);
/// From 0 up to, but not including, `bound`, with digits in every place.
Decimal draw_below(Choices& choices, const Decimal& bound);
/// `threshold` itself half of the time, or else one `step` to either side of it.
Decimal draw_around(Choices& choices, const Decimal& threshold, const Decimal& step = last_place);

}  // namespace dexspec::properties
