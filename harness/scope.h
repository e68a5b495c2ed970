// What an implementation is held to: the parts compared, and the differences accepted.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dexspec::harness {

/// Some of the state's tables, or some types of event.
class Selection {
 public:
  explicit Selection(bool has_all = true) : has_others_{has_all} {}

  void turn(const std::string& name, bool on);
  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] bool is_empty() const { return !has_others_ && exceptions_.empty(); }
  friend bool operator==(const Selection&, const Selection&) = default;

 private:
  bool has_others_;
  std::vector<std::string> exceptions_;
};

/// A halt is always compared.
struct Parts {
  bool outcome = true;  ///< Success or failure, of transactions and proposals.
  bool codes = true;
  bool responses = true;
  Selection events{};  ///< By the last word of their `@type`.
  Selection state{};

  friend bool operator==(const Parts&, const Parts&) = default;
};

/// The value of `--compare`: parts to add, or with a minus to take away, from left to right. A list
/// that begins with a minus starts from all. Throws `InputError`.
Parts parse_parts(const std::string& list);

/// A line of the file that `--accept` names: `PLACE` or `PLACE in TRACE`.
struct Acceptance {
  std::string place;  ///< A pattern for a difference's field or kind.
  std::string trace;  ///< A pattern for the name of a trace.
  std::size_t line = 0;

  [[nodiscard]] bool covers(std::string_view trace_name, std::string_view field,
                            std::string_view kind) const;
};

/// Each throws `InputError`. The file may be saved in any way that a trace may.
std::vector<Acceptance> read_acceptances(const std::string& path);
std::vector<Acceptance> parse_acceptances(const std::string& text, const std::string& file_name);
/// The text of a file that has just these.
std::string to_text(const std::vector<Acceptance>& acceptances);

struct Scope {
  Parts parts;
  std::vector<Acceptance> acceptances;
  bool only_given = false;  ///< What the expected side leaves out is not compared.
};

}  // namespace dexspec::harness
