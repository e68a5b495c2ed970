// `dexspec fill`: writes a trace with an implementation's own results.
#include "cli/adapter_options.h"
#include "cli/commands/commands.h"
#include "cli/implementations.h"
#include "cli/options.h"
#include "cli/replay.h"
#include "cli/terminal.h"
#include "trace/adapter.h"
#include "trace/installation.h"
#include "trace/rule_sets.h"
#include "trace/writer.h"

namespace dexspec::cli {
namespace {

void report_halt(trace::Reader& reader, std::int64_t height) {
  std::size_t dropped = 0;
  while (reader.next()) ++dropped;
  complain("the chain halts in block " + std::to_string(height) +
           (dropped > 0 ? ", so the output leaves out " + counted(dropped, "later block") : ""));
}

Exit fill_from_adapter(const Arguments& arguments, trace::Reader& reader, trace::Header header) {
  trace::Trace input{.header = std::move(header)};
  while (auto block = reader.next()) input.steps.push_back({.block = std::move(*block)});
  support::OutputFile output{arguments.text("--output")};
  trace::Adapter adapter{trace::adapter_command(arguments.text("--against")),
                         patience_of(arguments)};
  try {
    const trace::Trace recorded = trace::record(adapter, std::move(input));
    output.write(trace::encode_trace(recorded));
    output.commit();
    if (!recorded.steps.empty() && recorded.steps.back().expect->halt) {
      complain("the chain halts in block " + std::to_string(recorded.steps.back().block.height));
    }
    return Exit::holds;
  } catch (const trace::AdapterFailure& failure) {
    complain(failure.what() + (failure.log.empty() ? "" : "; the end of its log:\n" + failure.log));
    return Exit::fails;
  } catch (const InvalidGenesis& refusal) {
    throw support::InputError{refusal.what() + ('\n' + adapter.log()), "genesis"}.at(
        reader.file().name());
  }
}

Exit fill(const Arguments& arguments) {
  trace::Reader reader{only_trace(arguments, "fill")};
  trace::Header header = reader.header();
  header.rules = chosen_rules_text(arguments, header.rules);
  if (arguments.has("--against")) return fill_from_adapter(arguments, reader, std::move(header));
  const auto implementation = make_implementation(arguments.text("--impl"));
  const StateChanges state = start_chain(*implementation, reader, trace::parse_rules(header.rules));

  trace::Writer writer{arguments.text("--output")};
  writer.write(header, &state);
  Progress progress;
  const bool shows_progress = arguments.text("--output") != "-";
  while (const auto block = reader.next()) {
    if (shows_progress && progress.due()) progress.show("block " + std::to_string(block->height));
    const BlockResult result = implementation->apply(*block);
    writer.write(*block, &result);
    if (result.halt) report_halt(reader, block->height);
  }
  writer.commit();
  return Exit::holds;
}

}  // namespace

Command fill_command() {
  return {.name = "fill",
          .summary = "Write a trace with the model's own results as its expectations.",
          .details =
              "Any `expect` in the input is ignored. The output is the full form: every "
              "height, time and field, and the whole genesis. It judges nothing, and exits "
              "0 after a halt too. The output may be the input. With --against, the results are "
              "that adapter's instead.",
          .operands = {trace_operand()},
          .options = {output_option(), implementation_option(), rules_option(), against_option(),
                      timeout_option()},
          .examples = {{"dexspec fill examples/by-hand.json -o filled.jsonl",
                        "Learn what a trace that you wrote does."},
                       {"dexspec fill examples/by-hand.json --against injectived -o recorded.jsonl",
                        "Ask the real node."}},
          .run = fill};
}

}  // namespace dexspec::cli
