// Fuzzes the engine's decimal against the model's: the same digits, or a panic from both.
#include "ref/decimal.h"

#include <array>

#include "engine/numbers/dec.h"
#include "fuzz/targets/target.h"
#include "properties/choices.h"
#include "spec/errors.h"

namespace dexspec::fuzz {
namespace {

using engine::Dec;
using properties::Choices;
using ref::operator+;
using ref::operator-;
using ref::operator*;
using ref::operator/;

/// Whole words reach the carries and the corrections of long division.
std::string draw_words(Choices& choices) {
  constexpr std::uint64_t ones = ~std::uint64_t{0};
  Magnitude magnitude{};
  const std::size_t length = choices.below(magnitude.size() + 1);
  for (std::size_t index = 0; index < length; ++index) {
    magnitude[index] = choices.one_in(2)
                           ? choices.below(ones)
                           : choices.among({0UL, 1UL, ones / 2, ones / 2 + 1, ones - 1, ones});
  }
  return to_string(Decimal{Sign::plus, magnitude});
}

/// Runs of one digit reach the rounding ties and the powers of ten.
std::string draw_digits(Choices& choices) {
  std::string digits(19, '0');
  for (auto runs = choices.below(6); runs > 0; --runs) {
    const auto digit = static_cast<char>('0' + choices.below(10));
    digits.append(1 + choices.below(24), digit);
  }
  digits.insert(digits.size() - 18, ".");
  return digits.substr(digits.find('.') > 78 ? digits.find('.') - 78 : 0);
}

Decimal draw_decimal(Choices& choices) {
  static const std::string largest =
      "115792089237316195423570985008687907853269984665640564039457584007913129639935"
      ".999999999999999999";
  const std::string sign = choices.one_in(2) ? "-" : "";
  const std::string size = choices.one_in(2) ? draw_words(choices) : draw_digits(choices);
  return parse_decimal(sign + size).value_or(*parse_decimal(sign + largest));
}

std::string text_of(bool value) { return value ? "true" : "false"; }
std::string text_of(const Decimal& value) { return to_string(value); }
std::string text_of(const Integer& value) { return to_string(value); }
std::string text_of(const Dec& value) {
  std::array<char, Dec::longest_text> text{};
  return {value.print_before(text.data() + text.size()), text.data() + text.size()};
}

std::string outcome_of(const auto& operation) {
  try {
    return text_of(operation());
  } catch (const Panic&) {
    return "a panic";
  }
}

void compare_operations(const Decimal& left, const Decimal& right, std::uint32_t places) {
  const auto compare = [&](const std::string& name, const auto& in_model, const auto& in_engine) {
    const std::string model = outcome_of(in_model);
    const std::string engine = outcome_of(in_engine);
    if (model == engine) return;
    report_finding(name + " of " + to_string(left) + " and " + to_string(right) + " at " +
                   std::to_string(places) + " places: the model gives " + model + ", the engine " +
                   engine);
  };
  const Dec one{left};
  const Dec two{right};
  // clang-format off
  compare("round trip", [&] { return left; }, [&] { return one.decimal(); });
  compare("sum", [&] { return left + right; }, [&] { return one + two; });
  compare("difference", [&] { return left - right; }, [&] { return one - two; });
  compare("product", [&] { return left * right; }, [&] { return one * two; });
  compare("quotient", [&] { return left / right; }, [&] { return one / two; });
  compare("order", [&] { return left < right; }, [&] { return one < two; });
  compare("equality", [&] { return left == right; }, [&] { return one == two; });
  compare("size", [&] { return ref::abs(left); }, [&] { return one.abs(); });
  compare("whole part", [&] { return ref::truncated(left); }, [&] { return one.trunc(); });
  compare("ceiling", [&] { return ref::ceiling(left); }, [&] { return one.ceil(); });
  compare("integer", [&] { return ref::to_integer(left); }, [&] { return one.integer(); });
  compare("shift", [&] { return ref::to_chain(left, places); },
          [&] { return one.shifted(places); });
  compare("whole quotient", [&] { return ref::to_integer(left) / ref::to_integer(right); },
          [&] { return one.trunc().whole_quotient(two.trunc()).integer(); });
  compare("tick", [&] { return ref::is_multiple_of(left, ref::abs(right)); },
          [&] { return one.is_multiple_of(two.abs()); });
  // clang-format on
}

}  // namespace
}  // namespace dexspec::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dexspec;
  properties::ByteChoices choices{{data, size}};
  const Decimal left = fuzz::draw_decimal(choices);
  const Decimal right = fuzz::draw_decimal(choices);
  fuzz::compare_operations(left, right, static_cast<std::uint32_t>(choices.below(19)));
  return 0;
}
