// Geneses that a header may name instead of writing one out.
#pragma once

#include <span>
#include <string_view>

namespace dexspec::trace {

struct ReadyMade {
  std::string_view name;
  std::string_view json;
};

std::span<const ReadyMade> ready_made_geneses();

}  // namespace dexspec::trace
