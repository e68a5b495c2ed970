#include "cli/parse.h"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "support/text/spelling.h"

namespace dexspec::cli {
namespace {

void declare(CLI::App& app, const Command& command) {
  for (const Operand& operand : command.operands) {
    CLI::Option* const declared = app.add_option(operand.name);
    if (operand.repeated) declared->expected(0, -1)->allow_extra_args()->take_all();
  }
  for (const Option& option : command.options) {
    const std::string names =
        option.letter.empty() ? option.name : option.letter + ',' + option.name;
    if (option.value.empty()) {
      app.add_flag(names)->disable_flag_override();
    } else {
      app.add_option(names)->type_name(option.value);
    }
  }
}

UsageError unexpected(const Command& command, const std::string& word) {
  if (word.size() < 2 || word.front() != '-') return UsageError{"one argument too many: " + word};
  std::vector<std::string_view> names{"--help"};
  for (const Option& option : command.options) names.push_back(option.name);
  const std::string name = word.substr(0, word.find('='));
  return UsageError{"unknown option " + name + support::suggestion(name, names)};
}

void take_option(const Option& option, const CLI::Option& parsed, Arguments::Values& values) {
  if (parsed.count() == 0) {
    if (option.required) throw UsageError{option.name + ' ' + option.value + " is required"};
    if (!option.preset.empty()) values[option.name] = {option.preset};
    return;
  }
  values[option.name] = parsed.results();
  const std::string& value = parsed.results().back();
  const std::vector<std::string_view> choices(option.choices.begin(), option.choices.end());
  if (!choices.empty() && std::ranges::find(choices, value) == choices.end()) {
    throw UsageError{option.name + " cannot be \"" + value + '"' +
                     support::suggestion(value, choices)};
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command, std::vector<std::string> words) {
  CLI::App app;
  app.allow_extras();
  declare(app, command);
  std::ranges::reverse(words);  // CLI11 takes them from the back.
  try {
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw UsageError{error.what()};
  }
  for (const std::string& word : app.remaining()) {
    if (word != "--") throw unexpected(command, word);
  }
  Arguments::Values values;
  for (const Operand& operand : command.operands) {
    const auto& given = app.get_option(operand.name)->results();
    if (given.empty() && operand.required) throw UsageError{operand.name + " is required"};
    if (!given.empty()) values[operand.name] = given;
  }
  Arguments::Values spelt;
  for (const Option& option : command.options) {
    const CLI::Option& parsed = *app.get_option(option.name);
    take_option(option, parsed, values);
    if (parsed.count() > 0)
      spelt[option.name].assign(option.value.empty() ? 0 : 1, parsed.results().back());
  }
  return Arguments{std::move(values), std::move(spelt)};
}

}  // namespace dexspec::cli
