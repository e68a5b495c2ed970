#include "cli/help.h"

#include <algorithm>

#include "support/text/words.h"

namespace dexspec::cli {
namespace {

constexpr std::string_view tagline = "an executable specification of Injective's exchange module";
constexpr std::string_view exit_status =
    "0 if everything holds; 1 for a mismatch, a violation, a failed proof, a skipped trace or "
    "nothing compared; 2 "
    "for bad usage or input.";

using support::joined;
using support::wrapped;
using Rows = std::vector<std::pair<std::string, std::string>>;

std::string table(std::string_view title, const Rows& rows) {
  if (rows.empty()) return "";
  std::size_t width = 0;
  for (const auto& [term, meaning] : rows) width = std::max(width, term.size());
  std::string out = '\n' + std::string{title} + ":\n";
  for (const auto& [term, meaning] : rows) {
    out.append("  ").append(term).append(width - term.size() + 2, ' ');
    out += wrapped(meaning, width + 4);
  }
  return out;
}

std::string usage(const Command& command) {
  std::string text = "dexspec " + command.name;
  for (const Option& option : command.options) {
    if (option.required) text += ' ' + option.name + ' ' + option.value;
  }
  if (!command.options.empty()) text += " [OPTIONS]";
  for (const Operand& operand : command.operands) {
    const std::string name = operand.name + (operand.repeated ? "..." : "");
    text += operand.required ? ' ' + name : " [" + name + ']';
  }
  return text;
}

Rows operand_rows(const Command& command) {
  Rows rows;
  for (const Operand& operand : command.operands) rows.emplace_back(operand.name, operand.help);
  return rows;
}

Rows option_rows(const Command& command) {
  Rows rows;
  for (const Option& option : command.options) {
    std::string term = option.letter.empty() ? option.name : option.letter + ", " + option.name;
    const std::string choices = joined(option.choices, "|");
    const bool inline_choices = !choices.empty() && choices.size() <= 16;
    if (!option.value.empty()) term += ' ' + (inline_choices ? choices : option.value);
    std::string meaning = option.help;
    if (!choices.empty() && !inline_choices) meaning += " [" + joined(option.choices, ", ") + ']';
    if (!option.preset.empty()) meaning += " (default: " + option.preset + ')';
    rows.emplace_back(term, meaning);
  }
  return rows;
}

/// One paragraph of roff.
std::string roff(std::string_view text) {
  std::string out = "\\&";
  for (const char letter : text) {
    if (letter == '\\') {
      out += "\\e";
    } else if (letter == '-') {
      out += "\\-";
    } else {
      out += letter;
      if (letter == '\n') out += ".br\n\\&";
    }
  }
  return out + '\n';
}

std::string roff_items(const Rows& rows) {
  std::string out;
  for (const auto& [term, meaning] : rows) out += ".TP\n.B\n" + roff(term) + roff(meaning);
  return out;
}

std::string bash_completion(std::span<const Command> commands) {
  std::string names = "--help --version";
  std::string options;
  std::string values;
  for (const Command& command : commands) {
    if (command.hidden) continue;
    names += ' ' + command.name;
    options += "      " + command.name + ") words='--help";
    for (const Option& option : command.options) {
      options += ' ' + option.name;
      if (option.choices.empty()) continue;
      values += "      '" + command.name + ' ' + option.name + "') words='" +
                joined(option.choices, " ") + "' ;;\n";
    }
    options += "' ;;\n";
  }
  return "_dexspec() {\n  local current=${COMP_WORDS[COMP_CWORD]} words=\n"
         "  if ((COMP_CWORD == 1)); then\n    words='" +
         names + "'\n  elif [[ $current == -* ]]; then\n    case ${COMP_WORDS[1]} in\n" + options +
         "    esac\n  else\n    case \"${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]}\" in\n" +
         values +
         "    esac\n  fi\n  COMPREPLY=($(compgen -W \"$words\" -- \"$current\"))\n}\n"
         "complete -o default -F _dexspec dexspec\n";
}

std::string fish_completion(std::span<const Command> commands) {
  std::string out;
  for (const Command& command : commands) {
    if (command.hidden) continue;
    out += "complete -c dexspec -f -n __fish_use_subcommand -a " + command.name + '\n';
    for (const Option& option : command.options) {
      out += "complete -c dexspec -n '__fish_seen_subcommand_from " + command.name + "' -l " +
             option.name.substr(2) + (option.value.empty() ? "" : " -r");
      out += option.choices.empty() ? "\n" : " -f -a '" + joined(option.choices, " ") + "'\n";
    }
  }
  return out;
}

}  // namespace

std::string program_help(std::span<const Command> commands) {
  Rows rows;
  for (const Command& command : commands) {
    if (!command.hidden) rows.emplace_back(command.name, command.summary);
  }
  return "dexspec: " + std::string{tagline} +
         "\n\nUsage: dexspec COMMAND [ARGUMENTS]\n       dexspec COMMAND --help\n"
         "       dexspec --version\n" +
         table("Commands", rows) +
         "\nExample:\n  dexspec run conformance/spot\n\nExit status:\n  " +
         wrapped(std::string{exit_status}, 2);
}

std::string command_help(const Command& command) {
  std::string out = wrapped(command.summary, 0) + "\nUsage: " + usage(command) + '\n';
  if (!command.details.empty()) out += '\n' + wrapped(command.details, 0);
  Rows options = option_rows(command);
  options.emplace_back("-h, --help", "Show this help.");
  out += table("Arguments", operand_rows(command)) + table("Options", options);
  out += command.examples.size() > 1 ? "\nExamples:\n" : "\nExample:\n";
  for (const Example& example : command.examples) {
    out += "  " + example.command + "\n      " + wrapped(example.purpose, 6);
  }
  return out;
}

std::string manual_page(std::span<const Command> commands) {
  std::string out = ".TH DEXSPEC 1 \"\" \"dexspec " + std::string{version} +
                    "\" \"User Commands\"\n.SH NAME\ndexspec \\- " + std::string{tagline} +
                    "\n.SH SYNOPSIS\n.B dexspec\n.I COMMAND\n.RI [ ARGUMENTS ]\n.SH COMMANDS\n";
  for (const Command& command : commands) {
    if (command.hidden) continue;
    out += ".SS\n" + roff(usage(command)) + roff(command.summary);
    if (!command.details.empty()) out += ".PP\n" + roff(command.details);
    Rows examples;
    for (const Example& example : command.examples) {
      examples.emplace_back("$ " + example.command, example.purpose);
    }
    out +=
        roff_items(operand_rows(command)) + roff_items(option_rows(command)) + roff_items(examples);
  }
  return out + ".SH \"EXIT STATUS\"\n" + roff(exit_status) + ".SH ENVIRONMENT\n" +
         roff_items({{"NO_COLOR", "Turns colour off if it is set and not empty."}});
}

std::string completion_script(std::span<const Command> commands, std::string_view shell) {
  if (shell == "bash") return bash_completion(commands);
  if (shell == "zsh") {
    return "autoload -U +X bashcompinit && bashcompinit\n" + bash_completion(commands);
  }
  if (shell == "fish") return fish_completion(commands);
  throw UsageError{"SHELL is bash, zsh or fish"};
}

}  // namespace dexspec::cli
