// A generator as the source of a match.
#pragma once

#include <functional>

#include "harness/match.h"
#include "properties/generator.h"

namespace dexspec::properties {

/// The match needs a model. The chain ends early at a halt, or when `choices` are exhausted.
class GeneratedSource final : public harness::Source {
 public:
  /// `choices` must outlive it.
  GeneratedSource(Choices& choices, const Recipe& recipe);

  void learn(const BlockResult& result) override;

  /// If set, it may change each block before that runs.
  std::function<void(Block&)> edit;

 private:
  std::optional<harness::Line> read() override;

  Choices& choices_;
  Generator generator_;
  trace::Header header_;
  ObservedState state_;
  std::size_t blocks_left_;
  bool has_begun_ = false;
};

/// Generates a chain while it is judged.
harness::Verdict play(Choices& choices, const Recipe& recipe, harness::Setup setup);

}  // namespace dexspec::properties
