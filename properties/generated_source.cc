#include "properties/generated_source.h"

#include <utility>

namespace dexspec::properties {

GeneratedSource::GeneratedSource(Choices& choices, const Recipe& recipe)
    : choices_{choices},
      generator_{choices, recipe},
      header_{trace::header_of(generator_.genesis(), recipe.rules)},
      blocks_left_{recipe.blocks} {}

void GeneratedSource::learn(const BlockResult& result) {
  state_.apply(result.state);
  if (result.halt) blocks_left_ = 0;
}

std::optional<harness::Line> GeneratedSource::read() {
  if (!std::exchange(has_begun_, true)) return harness::first_line(header_);
  if (blocks_left_ == 0 || choices_.exhausted()) return std::nullopt;
  --blocks_left_;
  harness::Line line{.block = generator_.next_block(state_)};
  if (edit) edit(line.block);
  return line;
}

harness::Verdict play(Choices& choices, const Recipe& recipe, harness::Setup setup) {
  GeneratedSource source{choices, recipe};
  return judge(source, std::move(setup));
}

}  // namespace dexspec::properties
