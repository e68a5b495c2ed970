// The dexspec program: its commands, in the order of `--help`.
#include "cli/commands/commands.h"

int main(int count, char** words) {
  using namespace dexspec::cli;
  const std::vector<Command> commands{
      run_command(),     fill_command(),     import_command(),

      check_command(),   audit_command(),

      serve_command(),   conform_command(),

      gen_command(),     campaign_command(), shrink_command(),

      prove_command(),

      explain_command(), market_command(),

      rules_command(),   schema_command(),
  };
  return run_program(commands, count, words);
}
