// Fuzzes the model against the engine, with all invariants. The input is the generator's choices,
// so every mutation of it is still a chain of meaningful messages.
#include "engine/engine.h"
#include "fuzz/targets/recipe.h"
#include "fuzz/targets/target.h"
#include "properties/generated_source.h"
#include "ref/model.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dexspec;
  properties::ByteChoices choices{{data, size}};
  const properties::Recipe recipe = fuzz::draw_recipe(choices);
  ref::Model model;
  engine::Engine engine;
  const auto verdict = play(choices, recipe, {.model = &model, .subject = &engine});
  if (verdict.failure) fuzz::report_finding(describe(*verdict.failure));
  return 0;
}
