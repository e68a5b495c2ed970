// Where the model was when it applied a rule of the specification.
#pragma once

#include <cstdint>
#include <string_view>

namespace dexspec::ref {

enum class Phase : std::uint8_t { genesis, begin_block, transactions, end_block };

struct RuleMark {
  std::string_view rule;  ///< Its id, such as `spot.auction-price`. The text is never freed.
  Phase phase{};
  std::size_t transaction = 0;  ///< The index in the block, during `Phase::transactions`.
};

}  // namespace dexspec::ref
