// `dexspec serve`: a built-in implementation as an adapter.
#include <cstdio>

#include "cli/commands/commands.h"
#include "cli/implementations.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "support/input_error.h"
#include "support/limits.h"
#include "support/text/utf8.h"
#include "trace/adapter_server.h"

namespace dexspec::cli {
namespace {

/// False at the end of the input. Never waits for more than the line.
bool read_request(std::string& line) {
  line.clear();
  for (int byte = 0; (byte = getc_unlocked(stdin)) != EOF;) {
    if (byte == '\n') return true;
    if (line.size() == support::longest_line) throw support::InputError{"the line is too long"};
    line += static_cast<char>(byte);
  }
  return !line.empty();
}

Exit serve(const Arguments& arguments) {
  const auto implementation = make_implementation(arguments.text("--impl"));
  trace::AdapterServer server{*implementation, overriding_rules(arguments),
                              chosen_chain(arguments)};
  std::size_t number = 1;
  try {
    for (std::string line; read_request(line); ++number) {
      if (number == 1 && line.starts_with(support::byte_order_mark)) {
        line.erase(0, support::byte_order_mark.size());
      }
      if (line.find_first_not_of(" \t\r") != std::string::npos) print(server.answer(line) + '\n');
    }
  } catch (support::InputError& error) {
    error.at("<stdin>", number);
    throw;
  }
  return Exit::holds;
}

}  // namespace

Command serve_command() {
  return {
      .name = "serve",
      .summary = "Speak the adapter protocol.",
      .details =
          "Reads a line of a trace on standard input and answers with its `expect` on standard "
          "output, until the input ends. A header starts a fresh chain. A message that is out of "
          "scope gets the answer {\"unsupported\": \"why\"}; a malformed line ends the program. "
          "With --chain, a header of another chain is unsupported.",
      .options = {implementation_option(), rules_option(), chain_option()},
      .examples = {{"dexspec conform --against 'dexspec serve --impl engine'",
                    "Test the engine as any other implementation is tested."}},
      .run = serve,
  };
}

}  // namespace dexspec::cli
