// Finds the command that the user named, runs it, and turns any failure into an exit status.
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <mutex>
#include <set>

#include "cli/command.h"
#include "cli/help.h"
#include "cli/parse.h"
#include "cli/terminal.h"
#include "harness/verdict.h"
#include "support/text/spelling.h"
#include "trace/reader.h"

namespace dexspec::cli {
namespace {

/// These two describe the other commands, so `dispatch` runs them itself.
std::vector<Command> with_descriptions(std::vector<Command> commands) {
  commands.push_back({.name = "manual",
                      .summary = "Print the manual page.",
                      .examples = {{"dexspec manual | man -l -", "Read it."}},
                      .hidden = true});
  commands.push_back({.name = "completion",
                      .summary = "Print a script for shell completion.",
                      .operands = {{.name = "SHELL", .help = "bash, zsh or fish."}},
                      .examples = {{"dexspec completion bash > dexspec.bash", "Save it."}},
                      .hidden = true});
  return commands;
}

const Command& command_named(const std::vector<Command>& commands, const std::string& name) {
  const auto found = std::ranges::find(commands, name, &Command::name);
  if (found != commands.end()) return *found;
  std::vector<std::string_view> names;
  for (const Command& command : commands) {
    if (!command.hidden) names.push_back(command.name);
  }
  throw UsageError{"unknown command \"" + support::abridged(name) + '"' +
                   support::suggestion(name, names)};
}

/// A standard stream that is closed would hand its number to the next file opened, and what is
/// printed would land there. Its stand-in is open the wrong way, so using it is still an error.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(stream, F_GETFD) < 0)
      ::open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

/// A command may read a file twice, or several at a time.
void warn_once(const std::string& warning) {
  static std::mutex mutex;
  static std::set<std::string> shown;
  const std::scoped_lock lock{mutex};
  if (shown.insert(warning).second) complain("warning: " + warning);
}

Exit show(std::string_view text) {
  print(text);
  return Exit::holds;
}

/// `context` becomes the command line whose `--help` would explain a usage error.
Exit dispatch(const std::vector<Command>& commands, const std::vector<std::string>& words,
              std::string& context) {
  if (words.empty()) {
    std::fputs(program_help(commands).c_str(), stderr);
    return Exit::bad_input;
  }
  if (words[0] == "--version" || words[0] == "-V") {
    return show("dexspec " + std::string{version} + '\n');
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    return show(words.size() > 1 ? command_help(command_named(commands, words[1]))
                                 : program_help(commands));
  }
  const Command& command = command_named(commands, words[0]);
  context += ' ' + command.name;
  const auto arguments = parse_arguments(command, {words.begin() + 1, words.end()});
  if (!arguments) return show(command_help(command));
  if (command.name == "manual") return show(manual_page(commands));
  if (command.name == "completion") {
    return show(completion_script(commands, arguments->text("SHELL")));
  }
  return command.run(*arguments);
}

}  // namespace

int run_program(const std::vector<Command>& commands, int count, const char* const* words) {
  occupy_closed_streams();
  // A closed pipe ends the program quietly, whatever its parent set.
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is an error like a full disk.
  trace::warning_listener() = warn_once;
  std::string context = "dexspec";
  try {
    return static_cast<int>(dispatch(with_descriptions(commands),
                                     {words + std::min(count, 1), words + count}, context));
  } catch (const UsageError& error) {
    complain(std::string{error.what()} + "\nTry `" + context + " --help`.");
  } catch (const trace::UnsupportedMessage& error) {
    complain("skipped: " + harness::place_text(error.height, error.transaction) + ": " +
             one_line(error.what()));
    return static_cast<int>(Exit::fails);
  } catch (const Unsupported& error) {
    complain(std::string{"skipped: "} + error.what());
    return static_cast<int>(Exit::fails);
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(error.what());
  }
  return static_cast<int>(Exit::bad_input);
}

}  // namespace dexspec::cli
