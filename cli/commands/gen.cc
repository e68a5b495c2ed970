// `dexspec gen`: writes a random trace with the model's results.
#include "cli/commands/commands.h"
#include "cli/filling.h"
#include "cli/generation_options.h"
#include "cli/options.h"
#include "fuzz/campaign/plan.h"
#include "properties/generated_source.h"
#include "ref/model.h"

namespace dexspec::cli {
namespace {

using properties::Style;

Exit generate(const Arguments& arguments) {
  const std::uint64_t seed = arguments.number("--seed").value();
  properties::Recipe recipe = chosen_recipe(arguments);
  if (arguments.text("--generator") == "unconstrained") recipe.style = Style::unconstrained;
  properties::SeededChoices choices{seed};
  properties::GeneratedSource source{choices, recipe};
  ref::Model model;
  return write_filled(arguments, source, &model, nullptr, [&](trace::Header& header) {
    header.about = fuzz::gen_command_line(seed, recipe);
  });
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
                  generated_messages_option(),
                  {.name = "--generator",
                   .value = "NAME",
                   .help = "Which generator to use.",
                   .preset = "guided",
                   .choices = {"guided", "unconstrained"}},
                  rules_option(),
                  chain_option(),
                  output_option()},
      .examples = {{"dexspec gen --seed 7 --focus liquidation -o seven.jsonl",
                    "Write 100 blocks that are rich in liquidations."}},
      .run = generate};
}

}  // namespace dexspec::cli
