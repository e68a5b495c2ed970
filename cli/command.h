// What a command is. Parsing, `--help`, the manual page and shell completion all follow from it.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace dexspec::cli {

enum class Exit : std::uint8_t {
  holds = 0,      ///< Everything holds.
  fails = 1,      ///< A mismatch, a violation, a failed proof or a skipped trace.
  bad_input = 2,  ///< Bad usage or input.
};

/// Ends the program with this message, a pointer to `--help` and `Exit::bad_input`. Any other
/// exception that leaves a command ends it with the message and that status too.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Option {
  std::string name;   ///< With its dashes: `--output`.
  std::string value;  ///< The value's name in the help, such as `FILE`. Empty for a flag.
  std::string help;
  std::string letter;                ///< A short form such as `-o`, if it has one.
  std::string preset;                ///< The value when the option is not given.
  std::vector<std::string> choices;  ///< The only values allowed, if there is such a list.
  bool required = false;
};

/// A positional argument. Only the last may be optional or repeated.
struct Operand {
  std::string name;  ///< Such as `TRACE`.
  std::string help;
  bool required = true;
  bool repeated = false;
};

struct Example {
  std::string command;  ///< Begins with `dexspec`.
  std::string purpose;
};

/// What the user gave, by the `name` of an option or operand.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>, std::less<>>;
  Arguments(Values values, Values spelt) : values_{std::move(values)}, spelt_{std::move(spelt)} {}

  /// Whether it was given or has a preset.
  [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
  /// Its value, or `otherwise` if it has none.
  [[nodiscard]] std::string text(std::string_view name, std::string_view otherwise = {}) const;
  /// Throws `UsageError` unless the value is a whole number within the bounds.
  [[nodiscard]] std::optional<std::uint64_t> number(
      std::string_view name, std::uint64_t least = 0,
      std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) const;
  /// All values of a repeated operand.
  [[nodiscard]] std::vector<std::string> list(std::string_view name) const;
  /// Those of these options that were given, for a shell and each after a space.
  [[nodiscard]] std::string repeated(std::initializer_list<std::string_view> names) const;

 private:
  Values values_;
  Values spelt_;  ///< The options that were given: no value for a flag, and else one.
};

struct Command {
  std::string name;
  std::string summary;  ///< One line.
  std::string details;  ///< Plain paragraphs for `--help` and the manual page.
  std::vector<Operand> operands;
  std::vector<Option> options;
  std::vector<Example> examples;  ///< At least one.
  Exit (*run)(const Arguments&) = nullptr;
  bool hidden = false;  ///< Left out of the list of commands.
};

/// Parses the command line, runs the command that it names, and returns the exit status.
int run_program(const std::vector<Command>& commands, int count, const char* const* words);

}  // namespace dexspec::cli
