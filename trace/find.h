// Turns the TRACE operands of a command into files.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace dexspec::trace {

/// Whether it ends in `.jsonl`, `.ndjson` or `.json`, with or without `.gz`, in either case.
bool is_trace_name(std::string name);

/// A file or `-` stands for itself. A folder stands for the traces at any depth below it that are
/// not hidden, sorted. Throws `InputError` for a path that does not exist or a folder without
/// traces.
std::vector<std::string> find_traces(std::span<const std::string> operands);

}  // namespace dexspec::trace
