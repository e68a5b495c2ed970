#include "invariants/exact.h"

#include <gtest/gtest.h>

namespace dexspec::invariants {
namespace {

const Exact last_place = "0.000000000000000001"_decimal;

TEST(Exact, KeepsEveryPlaceOfAProduct) {
  const Exact square = last_place * last_place;
  EXPECT_EQ(square.text(), "0." + std::string(35, '0') + "1");
  EXPECT_GT(square + 1, Exact{1});
  EXPECT_EQ(square + 1 - square, Exact{1});
}

TEST(Exact, DoesNotOverflow) {
  const Exact large = Exact{1}.shifted(76);
  EXPECT_EQ((large * large * large + 1).text(), "1" + std::string(227, '0') + "1");
}

TEST(Exact, ComparesAcrossScalesAndSigns) {
  EXPECT_EQ(Exact{"2"_decimal}, Exact{"2"_integer});
  EXPECT_LT(Exact{"-2.5"_decimal}, Exact{-2});
  EXPECT_LT(-last_place, Exact{});
  EXPECT_EQ(last_place - last_place, -Exact{});
  EXPECT_EQ(Exact{Decimal::unset()}, Exact{});
}

TEST(Exact, CutsOffAQuotient) {
  EXPECT_EQ(Exact{-2}.over(3).text(), "-0." + std::string(36, '6'));
  EXPECT_EQ(Exact{1}.over(last_place).text(), "1000000000000000000");
  EXPECT_EQ(Exact{1}.over(0), Exact{});
}

TEST(Exact, PrintsWithoutTrailingZeros) {
  EXPECT_EQ(Exact{"100.500"_decimal}.text(), "100.5");
  EXPECT_EQ(Exact{"100"_decimal}.text(), "100");
  EXPECT_EQ(Exact{5}.shifted(-3).text(), "0.005");
  EXPECT_EQ(Exact{}.text(), "0");
}

TEST(Exact, RoundsToWholeNumbersInEitherDirection) {
  EXPECT_EQ(Exact{"2.5"_decimal}.floor().text(), "2");
  EXPECT_EQ(Exact{"-2.5"_decimal}.floor().text(), "-3");
  EXPECT_EQ(Exact{"-2"_decimal}.floor().text(), "-2");
  EXPECT_EQ(ceiling("2.000000000000000001"_decimal).text(), "3");
}

}  // namespace
}  // namespace dexspec::invariants
