// One line of a chain, as every side gets it.
#pragma once

#include "harness/compare.h"
#include "trace/lines.h"

namespace dexspec::harness {

struct Line {
  Block block;                            ///< A header is the empty block 1.
  const trace::Header* header = nullptr;  ///< Of the first line only. The source owns it.
  std::optional<Result> recorded;
  /// If it is there, the records hold only part of the input, and only an adapter can run it.
  std::optional<trace::ForeignInput> foreign;

  /// For `trace::Extras::input`.
  [[nodiscard]] std::string_view foreign_json() const {
    return foreign ? std::string_view{foreign->json} : std::string_view{};
  }
};

Line first_line(const trace::Header& header);
/// Starts a chain, or applies a block. Throws `Unsupported` for a line with foreign input.
BlockResult run_on(Implementation& side, const Line& line);

}  // namespace dexspec::harness
