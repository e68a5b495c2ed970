#include "support/json/diagnose.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/json/node.h"
#include "support/limits.h"
#include "support/text/spelling.h"

namespace dexspec::support {
namespace {

/// Lets the parser read `text` as a stream, and tells how far it has come.
struct Cursor : std::streambuf {
  explicit Cursor(std::string_view text) {
    char* const start = const_cast<char*>(text.data());
    setg(start, start, start + text.size());
  }
  [[nodiscard]] std::size_t offset() const { return gptr() - eback(); }
};

/// A path without the punctuation and case by which its spellings differ.
std::string skeleton(std::string_view path) {
  std::string result;
  for (const char letter : path) {
    if (letter == '"' || letter == ']' || letter == '_') continue;
    result +=
        letter == '[' ? '.' : static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return result + '.';
}

/// Follows the parser's events to know the path of the field that it is in.
class Tracker {
 public:
  using Library = nlohmann::json;

  explicit Tracker(std::string_view text, std::string_view sought = {})
      : cursor_{text}, sought_{sought.empty() ? "" : skeleton(sought)} {
    std::istream stream{&cursor_};
    Library::sax_parse(stream, this);
  }

  std::string problem;
  std::size_t offset = 0;  ///< Of the problem, or of the best match for the path sought.

  [[nodiscard]] std::string path() const {
    std::string path;
    for (const Level& level : levels_) path = join_path(path, level.step);
    return path;
  }

  bool null() { return value(); }
  bool boolean(bool /*value*/) { return value(); }
  bool number_integer(std::int64_t /*value*/) { return value(); }
  bool number_unsigned(std::uint64_t /*value*/) { return value(); }
  bool number_float(double /*value*/, const std::string& /*text*/) { return value(); }
  bool string(std::string& /*value*/) { return value(); }
  bool binary(Library::binary_t& /*value*/) { return value(); }
  bool start_object(std::size_t /*size*/) { return open(false); }
  bool start_array(std::size_t /*size*/) { return open(true); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    enter(abridged(name, 300));
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Library::exception& error) {
    if (!sought_.empty()) return false;
    problem = error.what();
    if (const std::size_t dash = problem.find(" - "); dash != std::string::npos) {
      problem.erase(0, dash + 3);
    }
    problem = "not valid JSON: " + problem.substr(0, problem.find("; last read"));
    offset = cursor_.offset();
    return false;
  }

 private:
  struct Level {
    bool is_array = false;
    bool on_sought_path = false;
    std::size_t count = 0;
    std::string step;
  };

  void enter(std::string step) {
    Level& level = levels_.back();
    level.step = std::move(step);
    level.on_sought_path = false;
    if (sought_.empty() || (levels_.size() > 1 && !levels_.rbegin()[1].on_sought_path)) return;
    level.on_sought_path = sought_.starts_with(skeleton(path()));
    // The last of equals wins, which is the right one for a duplicate key.
    if (level.on_sought_path && levels_.size() >= best_depth_) {
      best_depth_ = levels_.size();
      offset = cursor_.offset();
    }
  }

  bool value() {
    if (!levels_.empty() && levels_.back().is_array) enter(index_step(levels_.back().count++));
    return true;
  }

  bool open(bool is_array) {
    value();
    if (levels_.size() < deepest_nesting) {
      levels_.push_back({.is_array = is_array});
      return true;
    }
    problem = "nested more than " + std::to_string(deepest_nesting) + " levels deep, the limit";
    offset = cursor_.offset();
    return false;
  }

  bool close() {
    levels_.pop_back();
    return true;
  }

  Cursor cursor_;
  std::string sought_;
  std::vector<Level> levels_;
  std::size_t best_depth_ = 0;
};

std::size_t line_breaks_in(std::string_view text, std::size_t offset) {
  // The parser has read one character more than it has understood.
  return std::ranges::count(text.substr(0, offset > 0 ? offset - 1 : 0), '\n');
}

}  // namespace

SyntaxError diagnose(std::string_view text, std::string_view otherwise) {
  const Tracker tracker{text};
  std::string problem = tracker.problem;
  if (problem.empty()) {
    problem = "not valid JSON: " + std::string{otherwise};
  } else if (problem.find("end of input") != std::string::npos ||
             problem.find("missing closing quote") != std::string::npos ||
             problem.find("U+000A") != std::string::npos) {
    problem =
        "cut off in the middle of an object; look for a missing quote or bracket, or an "
        "incomplete copy";
  } else if (problem.find("UTF-8") != std::string::npos) {
    problem = "this text is not UTF-8; save the file as UTF-8";
  }
  return {abridged(problem, 300), tracker.path(), line_breaks_in(text, tracker.offset)};
}

std::size_t line_breaks_before(std::string_view text, std::string_view path) {
  if (path.empty() || text.find('\n') == std::string_view::npos) return 0;
  return line_breaks_in(text, Tracker{text, path}.offset);
}

}  // namespace dexspec::support
