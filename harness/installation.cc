#include "harness/installation.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>
#include <vector>

#include "support/input_error.h"
#include "support/text/words.h"

namespace dexspec::harness {
namespace {

using support::InputError;
using support::shell_word;
namespace fs = std::filesystem;

fs::path this_program() { return fs::read_symlink("/proc/self/exe"); }

/// What the node's adapters have to tell the user, who sees their logs only after a failure. Any
/// number of them add lines to one file, and each distinct line is shown when the program ends.
class Notes {
 public:
  Notes() = default;
  Notes(const Notes&) = delete;
  Notes& operator=(const Notes&) = delete;

  ~Notes() {
    std::ifstream lines{path()};
    std::set<std::string> shown;
    for (std::string line; std::getline(lines, line);) {
      if (shown.insert(line).second) std::cerr << "dexspec: note: " << line << '\n';
    }
  }

  /// Empty if there is no file: the notes then stay in the logs.
  [[nodiscard]] std::string path() const {
    return file_ < 0 ? "" : "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(file_);
  }

 private:
  int file_ = memfd_create("notes", MFD_CLOEXEC);
};

std::string node_command(std::string_view against) {
  std::string command = "python3 -IB " + shell_word(data_path("adapters/injectived/__main__.py"));
  if (const auto at = against.find('@'); at != std::string_view::npos) {
    command += " --node=" + shell_word(std::string{against.substr(at + 1)});
  }
  // An installation takes far longer than an answer may, so it cannot wait for the first request.
  if (std::system((command + " --prepare </dev/null >&2").c_str()) != 0) {
    throw InputError{"could not set up " + std::string{against}, "--against"};
  }
  static const Notes notes;
  return command + " --notes=" + shell_word(notes.path());
}

}  // namespace

std::string data_path(std::string_view relative) {
  std::vector<fs::path> roots;
  if (const char* chosen = std::getenv("DEXSPEC_DATA"); chosen != nullptr && *chosen != '\0') {
    roots.emplace_back(chosen);
  }
  roots.push_back(this_program().parent_path().parent_path() / "share/dexspec");
  roots.emplace_back(this_program().string() + ".runfiles/dexspec");

  std::error_code unreadable;
  for (const fs::path& root : roots) {
    if (fs::exists(root / relative, unreadable)) return fs::absolute(root / relative);
  }
  throw InputError{"cannot find " + std::string{relative} + " in " + roots.front().string() +
                   "; set DEXSPEC_DATA to the folder that holds it"};
}

std::string adapter_command(std::string_view against) {
  if (against.find_first_not_of(" \t\n") == std::string_view::npos) {
    throw InputError{"the command is empty", "--against"};
  }
  if (against == "ref" || against == "engine") {
    return shell_word(this_program().string()) + " serve --impl " + std::string{against};
  }
  if (against == "injectived" || against.starts_with("injectived@")) return node_command(against);
  return std::string{against};
}

}  // namespace dexspec::harness
