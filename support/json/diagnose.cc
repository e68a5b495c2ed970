#include "support/json/diagnose.h"

#include <absl/strings/ascii.h>

#include <numeric>

#include "support/json/node.h"
#include "support/json/stream.h"
#include "support/limits.h"
#include "support/text/spelling.h"

namespace dexspec::support {
namespace {

bool at_container(JsonStream& stream) { return stream.peek() == '{' || stream.peek() == '['; }

/// `visit` gets the key or the index of each child, and must consume it.
void each_child(JsonStream& stream, const std::function<void(std::string_view step)>& visit) {
  if (stream.peek() == '{') return stream.members(visit);
  std::size_t index = 0;
  stream.elements([&] { visit(index_step(index++)); });
}

/// Throws at the first fault, and leaves in `path` the steps to the value at it or just before it.
void check_value(JsonStream& stream, std::vector<std::string>& path) {
  if (!at_container(stream)) return stream.parse([](Json) {});
  const std::size_t depth = path.size();
  if (depth == deepest_nesting) {
    throw InputError{"nested more than " + std::to_string(depth) + " levels deep, the limit"};
  }
  each_child(stream, [&](std::string_view step) {
    path.resize(depth);
    path.emplace_back(step);
    check_value(stream, path);
  });
  path.resize(depth);
}

/// A path without the punctuation and case by which its spellings differ.
std::string skeleton(std::string_view path) {
  std::string result;
  for (const char letter : path.substr(path.starts_with('[') ? 1 : 0)) {
    if (letter == '"' || letter == ']' || letter == '_') continue;
    result += letter == '[' ? '.' : absl::ascii_tolower(letter);
  }
  return result + '.';
}

/// The line of the deepest value on the way to `sought`, a skeleton. The last of equals wins, which
/// is the right one for a duplicate key.
struct Search {
  void follow(std::string_view sought, std::size_t depth) {
    if (depth >= best_depth) {
      best_depth = depth;
      line = stream.line();
    }
    if (!at_container(stream)) return stream.skip();
    each_child(stream, [&](std::string_view step) {
      const std::string start = skeleton(step);
      if (!sought.starts_with(start)) return stream.skip();
      follow(sought.substr(start.size()), depth + 1);
    });
  }

  JsonStream stream;
  std::size_t best_depth = 0;
  std::size_t line = 1;
};

}  // namespace

InputError cut_off() {
  return InputError{
      "cut off in the middle of an object; look for a missing quote or bracket, or an incomplete "
      "copy"};
}

SyntaxError diagnose(std::string_view text, std::string otherwise) {
  JsonStream stream{without_last_blanks(text)};
  if (!at_container(stream)) return {std::move(otherwise), "", 0};
  std::vector<std::string> path;
  try {
    check_value(stream, path);
    if (stream.peek() == '\0') return {std::move(otherwise), "", 0};
    throw InputError{"not valid JSON: expected nothing more, found " + stream.excerpt()};
  } catch (const InputError& error) {
    return {error.problem(), std::accumulate(path.begin(), path.end(), std::string{}, join_path),
            stream.line() - 1};
  }
}

std::size_t line_breaks_before(std::string_view text, std::string_view path) {
  if (path.empty() || text.find('\n') == std::string_view::npos) return 0;
  Search search{JsonStream{text}};
  search.follow(skeleton(path), 0);
  return search.line - 1;
}

std::string_view without_last_blanks(std::string_view text) {
  return text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
}

}  // namespace dexspec::support
