// `dexspec fill`: writes a trace with an implementation's own results.
#include "cli/commands.h"
#include "cli/implementations.h"
#include "cli/options.h"
#include "cli/replay.h"
#include "cli/terminal.h"
#include "trace/find.h"
#include "trace/rule_sets.h"
#include "trace/writer.h"

namespace dexspec::cli {
namespace {

std::string only_trace(const Arguments& arguments) {
  const std::vector<std::string> paths = trace::find_traces(arguments.list("TRACE"));
  if (paths.size() > 1) {
    throw UsageError{"fill takes one trace, and this folder holds " + std::to_string(paths.size())};
  }
  return paths.front();
}

void report_halt(trace::Reader& reader, std::int64_t height) {
  std::size_t dropped = 0;
  while (reader.next()) ++dropped;
  complain("the chain halts in block " + std::to_string(height) +
           (dropped > 0 ? ", so the output leaves out " + counted(dropped, "later block") : ""));
}

Exit fill(const Arguments& arguments) {
  trace::Reader reader{only_trace(arguments)};
  trace::Header header = reader.header();
  header.rules = chosen_rules_text(arguments, header.rules);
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
              "0 after a halt too. The output may be the input.",
          .operands = {trace_operand()},
          .options = {output_option(), implementation_option(), rules_option()},
          .examples = {{"dexspec fill examples/by-hand.json -o filled.jsonl",
                        "Learn what a trace that you wrote does."}},
          .run = fill};
}

}  // namespace dexspec::cli
