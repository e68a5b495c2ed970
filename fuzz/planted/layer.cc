// Runs one layer of testing up to its first catch, and prints how far it got and what it saw.
#include <iostream>

#include "engine/engine.h"
#include "fuzz/targets/recipe.h"
#include "properties/generated_source.h"
#include "ref/model.h"

namespace dexspec::fuzz {
namespace {

harness::Verdict run_case(std::string_view layer, std::string_view folder,
                          const std::string& input) {
  ref::Model model;
  engine::Engine engine;
  Implementation* const planted = folder == "ref" ? static_cast<Implementation*>(&model) : &engine;
  if (layer == "suite") {
    harness::FileSource source{input, harness::Recordings::taken};
    return judge(source, {.subject = planted, .invariants = false});
  }
  properties::SeededChoices choices{std::stoull(input)};
  const properties::Recipe recipe = draw_recipe(choices);
  if (layer == "invariants") return play(choices, recipe, {.model = planted});
  return play(choices, recipe, {.model = &model, .subject = &engine, .invariants = false});
}

}  // namespace
}  // namespace dexspec::fuzz

int main(int count, char** arguments) {
  if (count < 4) {
    std::cerr << "usage: layer suite ref|engine TRACE...\n"
                 "       layer invariants|differential ref|engine SEED...\n";
    return 2;
  }
  for (int index = 3; index < count; ++index) {
    // Flushed, so that a crash shows its case too.
    std::cout << "case " << index - 2 << std::endl;
    const auto verdict = dexspec::fuzz::run_case(arguments[1], arguments[2], arguments[index]);
    if (verdict.failure) {
      std::cout << "FINDING: " << verdict.failure->cause << '\n';
      return 1;
    }
  }
  return 0;
}
