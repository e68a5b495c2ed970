#include "harness/scope.h"

#include <fnmatch.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <sstream>

#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/utf8.h"
#include "support/text/words.h"
#include "trace/records.h"

namespace dexspec::harness {
namespace {

using support::InputError;

void require_among(const std::string& name, std::span<const std::string_view> known,
                   const std::string& complaint) {
  if (std::ranges::count(known, name) > 0) return;
  throw InputError{complaint + support::quote(name) + support::suggestion(name, known),
                   "--compare"};
}

/// The words of a line, up to a comment.
std::vector<std::string> words_of(const std::string& line) {
  std::vector<std::string> words;
  std::istringstream stream{line};
  for (std::string word; stream >> word && !word.starts_with('#');) words.push_back(word);
  return words;
}

/// Whether `pattern`, in which `*` is any text, is `path` or a part of the way down it:
/// `a.b` leads to `a.b.c`, `a.b[0]` and `a.b/c`, but not to `a.bc`.
bool leads_to(std::string_view pattern, std::string_view path) {
  std::string glob;
  for (const char letter : pattern) {
    if (letter == '[' || letter == '?' || letter == '\\') glob += '\\';
    glob += letter;
  }
  const std::string text{path};
  return fnmatch(glob.c_str(), text.c_str(), 0) == 0 ||
         fnmatch((glob + "[./[]*").c_str(), text.c_str(), 0) == 0;
}

}  // namespace

bool Parts::has_table(std::string_view name) const {
  return whole_state || std::ranges::count(tables, name) > 0;
}

Parts parse_parts(const std::string& list) {
  constexpr std::array<std::string_view, 6> names{"all",       "outcome", "codes",
                                                  "responses", "events",  "state"};
  Parts parts{false, false, false, false, false};
  for (const std::string& name : support::split_list(list)) {
    if (name.starts_with("state.")) {
      parts.tables.push_back(name.substr(name.find('.') + 1));
      require_among(parts.tables.back(), trace::table_names(), "the state has no table ");
    } else {
      require_among(name, names, "unknown part ");
    }
    parts.codes |= name == "all" || name == "codes";
    parts.outcome |= parts.codes || name == "outcome";
    parts.responses |= name == "all" || name == "responses";
    parts.events |= name == "all" || name == "events";
    parts.whole_state |= name == "all" || name == "state";
  }
  return parts;
}

bool Acceptance::covers(std::string_view trace_name, std::string_view field,
                        std::string_view kind) const {
  const bool in_trace = leads_to(trace, trace_name) || leads_to("*/" + trace, trace_name);
  return in_trace && (leads_to(place, field) || leads_to(place, kind));
}

std::vector<Acceptance> read_acceptances(const std::string& path) {
  std::ifstream file{path};
  std::vector<Acceptance> acceptances;
  std::size_t number = 1;
  for (std::string line; std::getline(file, line); ++number) {
    if (line.starts_with(support::byte_order_mark)) line.erase(0, support::byte_order_mark.size());
    if (line.find('\0') != std::string::npos) {
      throw InputError{"this is not UTF-8 text"}.at(path, number);
    }
    const std::vector<std::string> words = words_of(line);
    if (words.empty()) continue;
    if (words.size() != 1 && (words.size() != 3 || words[1] != "in")) {
      throw InputError{"expected PLACE or PLACE in TRACE; a comment begins with #"}.at(path,
                                                                                       number);
    }
    acceptances.push_back({words[0], words.size() == 3 ? words[2] : "*", number});
  }
  if (!file.eof())
    throw InputError{std::string{"cannot be read: "} + std::strerror(errno)}.at(path);
  return acceptances;
}

}  // namespace dexspec::harness
