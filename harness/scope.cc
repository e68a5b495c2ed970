#include "harness/scope.h"

#include <absl/strings/str_replace.h>
#include <fnmatch.h>

#include <algorithm>
#include <sstream>

#include "support/files/byte_stream.h"
#include "support/json/text.h"
#include "support/limits.h"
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

void turn(Parts& parts, const std::string& name, bool on) {
  const std::string member = name.substr(name.find('.') + 1);
  if (name.starts_with("state.")) {
    require_among(member, trace::table_names(), "the state has no table ");
    parts.state.turn(member, on);
    return;
  }
  if (name.starts_with("events.")) {
    require_among(member, trace::event_names(), "there is no event ");
    parts.events.turn(member, on);
    return;
  }
  constexpr std::array<std::string_view, 6> names{"all",       "outcome", "codes",
                                                  "responses", "events",  "state"};
  require_among(name, names, "unknown part ");
  // A code says the outcome too, so it is never compared without that.
  if (name == "all" || name == "outcome" || (name == "codes" && on)) parts.outcome = on;
  if (name == "all" || name == "codes" || (name == "outcome" && !on)) parts.codes = on;
  if (name == "all" || name == "responses") parts.responses = on;
  if (name == "all" || name == "events") parts.events = Selection{on};
  if (name == "all" || name == "state") parts.state = Selection{on};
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

void Selection::turn(const std::string& name, bool on) {
  std::erase(exceptions_, name);
  if (on != has_others_) exceptions_.push_back(name);
}

bool Selection::has(std::string_view name) const {
  return has_others_ == (std::ranges::count(exceptions_, name) == 0);
}

Parts parse_parts(const std::string& list) {
  const std::vector<std::string> items = support::split_list(list);
  Parts parts;
  turn(parts, "all", items.front().starts_with('-'));
  for (const std::string& item : items) {
    const bool has_sign = item.starts_with('-') || item.starts_with('+');
    turn(parts, item.substr(has_sign ? 1 : 0), !item.starts_with('-'));
  }
  if (!parts.outcome && !parts.responses && parts.events.is_empty() && parts.state.is_empty()) {
    throw InputError{"this leaves nothing to compare", "--compare"};
  }
  return parts;
}

bool Acceptance::covers(std::string_view trace_name, std::string_view field,
                        std::string_view kind) const {
  const bool in_trace = leads_to(trace, trace_name) || leads_to("*/" + trace, trace_name);
  return in_trace && (leads_to(place, field) || leads_to(place, kind));
}

std::vector<Acceptance> read_acceptances(const std::string& path) {
  std::string text;
  try {
    const auto bytes = support::open_file(path);
    for (std::string_view piece; !(piece = bytes->read()).empty();) {
      text += piece;
      if (text.size() > support::mebibyte) throw InputError{"too long for a list of differences"};
    }
  } catch (InputError& error) {
    throw error.at(path);
  }
  return parse_acceptances(text, path);
}

std::vector<Acceptance> parse_acceptances(const std::string& text, const std::string& file_name) {
  std::istringstream lines{absl::StrReplaceAll(
      text, {{"\r\n", "\n"}, {"\r", "\n"}, {std::string{support::byte_order_mark}, ""}})};
  std::vector<Acceptance> acceptances;
  std::size_t number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    const std::vector<std::string> words = words_of(line);
    if (words.empty()) continue;
    if (line.find('\0') != std::string::npos ||
        (words.size() != 1 && (words.size() != 3 || words[1] != "in"))) {
      throw InputError{"expected PLACE or PLACE in TRACE; a comment begins with #"}.at(file_name,
                                                                                       number);
    }
    acceptances.push_back({words[0], words.size() == 3 ? words[2] : "*", number});
  }
  return acceptances;
}

std::string to_text(const std::vector<Acceptance>& acceptances) {
  std::string text;
  for (const auto& [place, trace, line] : acceptances) {
    text += place + (trace == "*" ? "" : " in " + trace) + '\n';
  }
  return text;
}

}  // namespace dexspec::harness
