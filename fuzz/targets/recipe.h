// How an input of the differential fuzzer begins: with the kind of chain that the rest describes.
#pragma once

#include "properties/generator.h"
#include "trace/rule_sets.h"

namespace dexspec::fuzz {

inline properties::Recipe draw_recipe(properties::Choices& choices) {
  // A chain also ends where its input does.
  properties::Recipe recipe{.blocks = 40};
  if (choices.one_in(4)) recipe.style = properties::Style::unconstrained;
  if (choices.percent(70)) recipe.focus = choices.among(properties::focus_areas());
  using enum Release;
  recipe.rules = rule_set_of(choices.among({v1_17, v1_17, v1_18, v1_20, v1_20})).switches;
  if (choices.one_in(4)) {
    // Either a fork that differs in a few switches, or any mix.
    const std::uint64_t odds = choices.among({2, 12});
    for (const trace::Switch& each : trace::switches()) {
      if (choices.one_in(odds)) recipe.rules.*each.member = !(recipe.rules.*each.member);
    }
  }
  if (choices.one_in(8)) recipe.chain = {"byb", choices.among({"byb", "usdt"})};
  return recipe;
}

}  // namespace dexspec::fuzz
