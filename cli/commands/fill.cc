// `dexspec fill`: writes a trace with an implementation's own results.
#include "cli/adapter_options.h"
#include "cli/commands/commands.h"
#include "cli/filling.h"
#include "cli/implementations.h"
#include "cli/options.h"
#include "harness/adapter.h"
#include "harness/installation.h"

namespace dexspec::cli {
namespace {

Exit fill(const Arguments& arguments) {
  harness::FileSource source = chosen_input(
      arguments, only_trace(arguments, "fill").path,
      arguments.has("--against") ? harness::Foreign::passed : harness::Foreign::skipped);
  const std::unique_ptr<Implementation> subject =
      arguments.has("--against")
          ? std::make_unique<harness::Adapter>(
                harness::adapter_command(arguments.text("--against")), patience_of(arguments))
          : make_implementation(arguments.text("--impl"));
  return write_filled(arguments, source, nullptr, subject.get(), [&](trace::Header& header) {
    header.rules = chosen_rules_text(arguments, header.rules);
  });
}

}  // namespace

Command fill_command() {
  return {.name = "fill",
          .summary = "Write a trace with the model's own results as its expectations.",
          .details =
              "Any `expect` in the input is ignored. The output is the full form: every "
              "height, time and field, and the whole genesis. It judges nothing, and exits "
              "0 after a halt too. The output may be the input. With --against, the results are "
              "that adapter's instead, and it gets the messages and fields that the specification "
              "lacks too.",
          .operands = {trace_operand()},
          .options = {output_option(), implementation_option(), rules_option(), chain_option(),
                      against_option(), timeout_option()},
          .examples = {{"dexspec fill examples/by-hand.json -o filled.jsonl",
                        "Learn what a trace that you wrote does."},
                       {"dexspec fill examples/by-hand.json --against injectived -o recorded.jsonl",
                        "Ask the real node."}},
          .run = fill};
}

}  // namespace dexspec::cli
