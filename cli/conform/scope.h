// What a partial implementation is held to: the parts compared, and the differences accepted.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dexspec::cli {

/// A halt is always compared.
struct Parts {
  bool outcome = false;  ///< Success or failure, of transactions and proposals.
  bool codes = false;
  bool responses = false;
  bool events = false;
  bool whole_state = false;
  std::vector<std::string> tables;  ///< Of the state, if not all of it.

  [[nodiscard]] bool has_table(std::string_view name) const;
};

/// The value of `--compare`. Throws `UsageError`.
Parts parse_parts(std::string_view list);

/// The items of a list with commas, without the spaces around them.
std::vector<std::string> split_list(std::string_view list);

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

/// Whether `pattern`, in which `*` is any text, is `path` or a part of the way down it:
/// `a.b` leads to `a.b.c`, `a.b[0]` and `a.b/c`, but not to `a.bc`.
bool leads_to(std::string_view pattern, std::string_view path);

}  // namespace dexspec::cli
