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
  if (choices.one_in(4)) {
    for (const trace::Switch& each : trace::switches()) {
      recipe.rules.*each.member = choices.one_in(2);
    }
  }
  return recipe;
}

}  // namespace dexspec::fuzz
