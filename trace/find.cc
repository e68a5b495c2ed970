#include "trace/find.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "trace/input_error.h"

namespace dexspec::trace {
namespace {

namespace files = std::filesystem;

/// Follows links, and enters no folder twice.
void add_traces(const files::path& folder, std::set<files::path>& entered,
                std::vector<std::string>& found) {
  if (!entered.insert(files::canonical(folder)).second) return;
  std::vector<files::directory_entry> entries(files::directory_iterator{folder}, {});
  // A folder that is there under its own name too goes by that name.
  std::ranges::sort(entries, {}, [](const auto& entry) {
    return std::pair{entry.is_symlink(), entry.path()};
  });
  for (const files::directory_entry& entry : entries) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with('.')) continue;
    std::error_code dangling;
    if (entry.is_directory(dangling)) {
      add_traces(entry.path(), entered, found);
    } else if (is_trace_name(name) || dangling) {
      // A link to nothing may have been meant for a folder of traces, and fails when it is read.
      found.push_back(entry.path().string());
    }
  }
}

std::vector<std::string> traces_below(const std::string& folder) {
  std::set<files::path> entered;
  std::vector<std::string> found;
  add_traces(folder, entered, found);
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
