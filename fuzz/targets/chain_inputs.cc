// Converts inputs of the differential fuzzer: from seeds, and to traces.
#include <fstream>
#include <iostream>
#include <sstream>

#include "fuzz/targets/recipe.h"
#include "properties/generated_source.h"
#include "ref/model.h"
#include "trace/lines.h"

namespace dexspec::fuzz {
namespace {

/// Prints each line of the trace before the model runs it, so that even a crash loses nothing.
class PrintingModel final : public Implementation {
 public:
  StateChanges start(const Genesis& genesis, const RuleSet& rules) override {
    const trace::Header header{.about = "An input of the differential fuzzer.",
                               .rules = trace::format_rules(rules),
                               .genesis = genesis};
    std::cout << trace::encode_line(header) << std::endl;
    return model_.start(genesis, rules);
  }
  BlockResult apply(const Block& block) override {
    std::cout << trace::encode_line(block) << std::endl;
    return model_.apply(block);
  }
  [[nodiscard]] const std::vector<FaultMark>& faults() const override { return model_.faults(); }

 private:
  ref::Model model_;
};

void play(Implementation& model, properties::Choices& choices) {
  const properties::Recipe recipe = draw_recipe(choices);
  properties::play(choices, recipe, {.model = &model, .invariants = false});
}

bool print_trace(const std::string& path) {
  const std::ifstream file{path, std::ios::binary};
  if (!file) return false;
  const std::string text = (std::ostringstream{} << file.rdbuf()).str();
  const std::vector<std::uint8_t> bytes(text.begin(), text.end());
  properties::ByteChoices choices{bytes};
  PrintingModel model;
  play(model, choices);
  return true;
}

/// Inputs go stale whenever the generator changes, so they are made afresh and not kept.
bool write_seeds(const std::string& folder) {
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    properties::SeededChoices source{seed};
    properties::RecordedChoices choices{source};
    ref::Model model;
    play(model, choices);
    std::ofstream file{folder + "/seed-" + std::to_string(seed), std::ios::binary};
    file << std::string(choices.bytes().begin(), choices.bytes().end()) << std::flush;
    if (!file) return false;
  }
  return true;
}

}  // namespace
}  // namespace dexspec::fuzz

int main(int count, char** arguments) {
  const std::string_view job = count == 3 ? arguments[1] : "";
  if (job != "trace" && job != "seeds") {
    std::cerr << "usage: chain_inputs trace INPUT | chain_inputs seeds FOLDER\n";
    return 2;
  }
  const auto work = job == "trace" ? dexspec::fuzz::print_trace : dexspec::fuzz::write_seeds;
  if (work(arguments[2])) return 0;
  std::perror(arguments[2]);
  return 2;
}
