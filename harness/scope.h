// What an implementation is held to: the parts compared, and the differences accepted.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dexspec::harness {

/// A halt is always compared.
struct Parts {
  bool outcome = true;  ///< Success or failure, of transactions and proposals.
  bool codes = true;
  bool responses = true;
  bool events = true;
  bool whole_state = true;
  std::vector<std::string> tables;  ///< Of the state, if not all of it.

  [[nodiscard]] bool has_table(std::string_view name) const;
  friend bool operator==(const Parts&, const Parts&) = default;
};

/// The value of `--compare`. Throws `InputError`.
Parts parse_parts(const std::string& list);

/// A line of the file that `--accept` names: `PLACE` or `PLACE in TRACE`.
struct Acceptance {
  std::string place;  ///< A pattern for a difference's field or kind.
  std::string trace;  ///< A pattern for the name of a trace.
  std::size_t line = 0;

  [[nodiscard]] bool covers(std::string_view trace_name, std::string_view field,
                            std::string_view kind) const;
};

/// Throws `InputError`.
std::vector<Acceptance> read_acceptances(const std::string& path);

struct Scope {
  Parts parts;
  std::vector<Acceptance> acceptances;
  bool only_given = false;  ///< What the expected side leaves out is not compared.
};

}  // namespace dexspec::harness
