#include "trace/find.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <filesystem>

#include "trace/input_error.h"

namespace dexspec::trace {
namespace {

namespace files = std::filesystem;

std::vector<std::string> traces_below(const std::string& folder) {
  std::vector<std::string> found;
  for (auto entry = files::recursive_directory_iterator{folder}; entry != files::end(entry);
       ++entry) {
    const std::string name = entry->path().filename().string();
    if (name.starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (is_trace_name(name) && !entry->is_directory()) {
      found.push_back(entry->path().string());
    }
  }
  if (found.empty()) {
    throw InputError{"this folder holds no traces (.jsonl, .ndjson or .json, or one with .gz)"}.at(
        folder);
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace

bool is_trace_name(std::string name) {
  absl::AsciiStrToLower(&name);
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  return name.ends_with(".jsonl") || name.ends_with(".ndjson") || name.ends_with(".json");
}

std::vector<std::string> find_traces(std::span<const std::string> operands) {
  std::vector<std::string> found;
  for (const std::string& operand : operands) {
    try {
      if (operand != "-" && !files::exists(operand)) {
        throw InputError{"no such file or folder"}.at(operand.empty() ? "\"\"" : operand);
      }
      if (operand == "-" || !files::is_directory(operand)) {
        found.push_back(operand);
        continue;
      }
      for (std::string& path : traces_below(operand)) found.push_back(std::move(path));
    } catch (const files::filesystem_error& error) {
      throw InputError{"cannot be read: " + error.code().message()}.at(operand);
    }
  }
  return found;
}

}  // namespace dexspec::trace
