// Turns the TRACE operands of a command into files.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace dexspec::trace {

/// A file or `-` stands for itself. A folder stands for the traces at any depth below it, sorted:
/// `.jsonl`, `.ndjson` or `.json`, each with or without `.gz`, and not hidden. Throws `InputError`
/// for a path that does not exist or a folder without traces.
std::vector<std::string> find_traces(std::span<const std::string> operands);

}  // namespace dexspec::trace
