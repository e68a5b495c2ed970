// A trace made ready for testing: what to ask, what to expect, and which rules lie behind that.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ref/model.h"
#include "trace/compare.h"
#include "trace/lines.h"

namespace dexspec::cli {

struct ScriptLine {
  Block block;         ///< The header is the empty block 1.
  std::string expect;  ///< JSON text.
  std::vector<ref::RuleMark> marks;
};

struct Script {
  trace::Header header;
  std::vector<ScriptLine> lines;
  std::string unsupported;  ///< Why the lines end before the trace does, if they do.
};

/// A recorded `expect` is the authority. The model gives those that are missing, and all of them if
/// `rules` are not the trace's own. Throws `InputError`.
Script read_script(const std::string& path, const std::optional<RuleSet>& rules);

/// The rules that the model applied at the place of a difference, in order: those of its
/// transaction or phase, or for a key of the state those that changed it.
std::vector<std::string_view> rules_at(const Script& script, const trace::Difference& difference);

}  // namespace dexspec::cli
