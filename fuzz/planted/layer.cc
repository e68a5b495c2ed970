// Runs one layer of testing up to its first catch, and prints how far it got and what it saw.
#include <iostream>

#include "engine/engine.h"
#include "fuzz/targets/recipe.h"
#include "properties/referee.h"
#include "ref/model.h"
#include "trace/compare.h"

namespace dexspec::fuzz {
namespace {

using properties::Referee;

/// What was wrong with a case, if anything.
using Catch = std::optional<std::string>;

/// Without the invariants, which are a layer of their own.
Catch replay(const std::string& path, Implementation& subject) {
  trace::Reader reader{path};
  const trace::Header& header = reader.header();
  const StateChanges state = subject.start(header.genesis, trace::parse_rules(header.rules));
  if (trace::compare(reader.expect().value(), state)) return path;
  while (const auto block = reader.next()) {
    if (trace::compare(reader.expect().value(), *block, subject.apply(*block))) return path;
  }
  return std::nullopt;
}

Catch play(const Referee& referee, std::uint64_t seed) {
  properties::SeededChoices choices{seed};
  const properties::Recipe recipe = draw_recipe(choices);
  const auto failure = referee.play(choices, recipe).failure;
  return failure ? Catch{failure->cause} : std::nullopt;
}

Catch run_case(std::string_view layer, std::string_view folder, const std::string& input) {
  ref::Model model;
  engine::Engine engine;
  Implementation& subject = folder == "ref" ? static_cast<Implementation&>(model) : engine;
  if (layer == "suite") return replay(input, subject);
  if (layer == "invariants") return play({.model = subject}, std::stoull(input));
  return play({.model = model, .rival = &engine, .check_invariants = false}, std::stoull(input));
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
    if (const auto caught = dexspec::fuzz::run_case(arguments[1], arguments[2], arguments[index])) {
      std::cout << "FINDING: " << *caught << '\n';
      return 1;
    }
  }
  return 0;
}
