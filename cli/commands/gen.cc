// `dexspec gen`: writes a random trace with the model's results.
#include "cli/commands/commands.h"
#include "cli/generation_options.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "fuzz/campaign/plan.h"
#include "ref/model.h"
#include "trace/rule_sets.h"
#include "trace/writer.h"

namespace dexspec::cli {
namespace {

using properties::Style;

Exit generate(const Arguments& arguments) {
  const std::uint64_t seed = arguments.number("--seed").value();
  const properties::Recipe recipe{
      .style = arguments.text("--generator") == "guided" ? Style::guided : Style::unconstrained,
      .blocks = chosen_blocks(arguments),
      .focus = arguments.text("--focus"),
      .rules = chosen_rules(arguments)};
  properties::SeededChoices choices{seed};
  properties::Generator generator{choices, recipe};
  ref::Model model;
  const StateChanges opening = model.start(generator.genesis(), recipe.rules);
  ObservedState state;
  state.apply(opening);

  trace::Writer writer{arguments.text("--output")};
  writer.write({.about = fuzz::gen_command_line(seed, recipe),
                .rules = recipe.rules == RuleSet{} ? "" : trace::format_rules(recipe.rules),
                .genesis = generator.genesis()},
               &opening);
  Progress progress;
  const bool shows_progress = arguments.text("--output") != "-";
  for (std::size_t done = 0; done < recipe.blocks; ++done) {
    const Block block = generator.next_block(state);
    if (shows_progress && progress.due()) progress.show("block " + std::to_string(block.height));
    const BlockResult result = model.apply(block);
    writer.write(block, &result);
    if (result.halt) {
      complain("the chain halts in block " + std::to_string(block.height));
      break;
    }
    state.apply(result.state);
  }
  writer.commit();
  return Exit::holds;
}

}  // namespace

Command gen_command() {
  return {
      .name = "gen",
      .summary = "Write a random trace, filled with the model's results.",
      .details =
          "The same options give the same trace on every machine, and the real node can run "
          "it. The guided generator looks at the state and makes mostly valid messages, with "
          "awkward numbers, exact thresholds and jumps in price and time. The unconstrained "
          "one puts any value in any field, and reaches the refusals and the known faults.",
      .options = {{.name = "--seed", .value = "N", .help = "Decides everything.", .required = true},
                  blocks_option(),
                  focus_option(),
                  {.name = "--generator",
                   .value = "NAME",
                   .help = "Which generator to use.",
                   .preset = "guided",
                   .choices = {"guided", "unconstrained"}},
                  rules_option(),
                  output_option()},
      .examples = {{"dexspec gen --seed 7 --focus liquidation -o seven.jsonl",
                    "Write 100 blocks that are rich in liquidations."}},
      .run = generate};
}

}  // namespace dexspec::cli
