#include "cli/conform/scope.h"

#include <fnmatch.h>

#include <algorithm>
#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>
#include <cstring>
#include <fstream>
#include <sstream>

#include "cli/command.h"
#include "spec/state.h"
#include "support/input_error.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/utf8.h"

namespace dexspec::cli {
namespace {

constexpr std::array<std::string_view, 6> part_names{"all",       "outcome", "codes",
                                                     "responses", "events",  "state"};

std::string checked_table(const std::string& name) {
  std::vector<std::string_view> names;
  boost::mp11::mp_for_each<
      boost::describe::describe_members<Tables<Rows>, boost::describe::mod_public>>(
      [&](auto table) { names.emplace_back(table.name); });
  if (std::ranges::count(names, name) > 0) return name;
  throw UsageError{"--compare: the state has no table " + support::quote(name) +
                   support::suggestion(name, names)};
}

/// The words of a line, up to a comment.
std::vector<std::string> words_of(const std::string& line) {
  std::vector<std::string> words;
  std::istringstream stream{line};
  for (std::string word; stream >> word && !word.starts_with('#');) words.push_back(word);
  return words;
}

}  // namespace

bool Parts::has_table(std::string_view name) const {
  return whole_state || std::ranges::count(tables, name) > 0;
}

Parts parse_parts(std::string_view list) {
  Parts parts;
  for (const std::string& name : split_list(list)) {
    if (name.starts_with("state.")) {
      parts.tables.push_back(checked_table(name.substr(name.find('.') + 1)));
    } else if (std::ranges::count(part_names, name) == 0) {
      throw UsageError{"--compare: unknown part " + support::quote(name) +
                       support::suggestion(name, part_names)};
    }
    parts.codes |= name == "all" || name == "codes";
    parts.outcome |= parts.codes || name == "outcome";
    parts.responses |= name == "all" || name == "responses";
    parts.events |= name == "all" || name == "events";
    parts.whole_state |= name == "all" || name == "state";
  }
  return parts;
}

std::vector<std::string> split_list(std::string_view list) {
  std::vector<std::string> items(1);
  for (const char letter : list) {
    if (letter == ',') {
      items.emplace_back();
    } else if (letter != ' ') {
      items.back() += letter;
    }
  }
  return items;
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
    if (line.starts_with(support::byte_order_mark)) {
      line.erase(0, support::byte_order_mark.size());
    }
    if (line.find('\0') != std::string::npos) {
      throw support::InputError{"this is not UTF-8 text"}.at(path, number);
    }
    const std::vector<std::string> words = words_of(line);
    if (words.empty()) continue;
    if (words.size() != 1 && (words.size() != 3 || words[1] != "in")) {
      throw support::InputError{"expected PLACE or PLACE in TRACE; a comment begins with #"}.at(
          path, number);
    }
    acceptances.push_back({words[0], words.size() == 3 ? words[2] : "*", number});
  }
  if (!file.eof()) {
    throw support::InputError{std::string{"cannot be read: "} + std::strerror(errno)}.at(path);
  }
  return acceptances;
}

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

}  // namespace dexspec::cli
