// `dexspec shrink`: cuts a failing trace down.
#include <iostream>

#include "cli/adapter_options.h"
#include "cli/commands/commands.h"
#include "cli/generation_options.h"
#include "cli/options.h"
#include "cli/scope_options.h"
#include "cli/terminal.h"
#include "harness/contest.h"
#include "ref/model.h"
#include "support/json/text.h"
#include "trace/writer.h"

namespace dexspec::cli {
namespace {

using harness::count_messages;

std::string size_text(const trace::Trace& trace) {
  return counted(count_messages(trace), "message") + " in " + counted(trace.steps.size(), "block");
}

std::string size_json(const trace::Trace& trace) {
  return support::JsonObject{}
      .number("blocks", trace.steps.size())
      .number("messages", count_messages(trace))
      .str();
}

std::string why_not(const harness::Opponent& opponent, const harness::Verdict& verdict) {
  if (verdict.skip || !verdict.error.empty()) {
    return "it cannot be run to its end: " + verdict.reason();
  }
  if (verdict.status() == harness::Status::unchecked) return verdict.reason();
  std::string reason = "it breaks no invariant";
  reason += opponent.name == "ref"
                ? " (to shrink a mismatch, name the implementation with --against)"
                : ", and " + opponent.name + " agrees with the model";
  if (!verdict.faults.empty() && !opponent.strict) {
    reason += "; it meets a known fault, which --strict counts";
  }
  return reason;
}

void report(const Arguments& arguments, const harness::Opponent& opponent,
            const trace::Trace& input, const harness::Shrunk& shrunk) {
  const std::string output = arguments.text("--output");
  const std::string command = reproducing_command(opponent, shrunk.failure, output);
  std::string text = printable(describe(shrunk.failure)) + "shrunk from " + size_text(input) +
                     " to " + size_text(shrunk.trace) + ", in " +
                     counted(shrunk.attempts, "attempt") + '\n';
  if (output != "-") text += "reproduce: " + printable(command) + '\n';
  if (arguments.has("--json")) {
    text = support::JsonObject{}
               .text("cause", shrunk.failure.cause)
               .number("height", shrunk.failure.height)
               .text("detail", shrunk.failure.detail)
               .raw("before", size_json(input))
               .raw("after", size_json(shrunk.trace))
               .number("attempts", shrunk.attempts)
               .text("reproduce", command)
               .str() +
           '\n';
  }
  // Standard output may hold the trace.
  if (output == "-") {
    std::cerr << text;
  } else {
    print(text);
  }
}

Exit shrink(const Arguments& arguments) {
  const harness::Opponent opponent{arguments.text("--against", "ref"), arguments.has("--strict"),
                                   patience_of(arguments), chosen_scope(arguments),
                                   arguments.repeated({"--compare", "--accept"})};
  const auto limit = chosen_time(arguments, "--time");
  const harness::TraceFile file = only_trace(arguments, "shrink");
  harness::FileSource source = chosen_input(arguments, file.path);
  trace::Trace input = read_input(source);
  input.header.rules = chosen_rules_text(arguments, input.header.rules);
  // Opened first, so that a bad path does not waste a long search.
  support::OutputFile output{arguments.text("--output")};
  harness::Contest contest{opponent};
  ref::Model model;
  const harness::Verdict verdict = judge(input, contest.setup(model, file.name));
  if (!verdict.failure) {
    throw support::InputError{"nothing to shrink: " + why_not(opponent, verdict)}.at(file.name);
  }

  std::optional<Progress> progress{std::in_place};
  const harness::Shrunk shrunk =
      contest.shrink(input, file.name, *verdict.failure, limit, [&](const harness::Shrunk& best) {
        if (progress->due()) {
          progress->show(size_text(best.trace) + " after " + counted(best.attempts, "attempt"));
        }
      });
  progress.reset();
  output.write(trace::encode_trace(shrunk.trace));
  output.commit();
  report(arguments, opponent, input, shrunk);
  return Exit::holds;
}

}  // namespace

Command shrink_command() {
  return {
      .name = "shrink",
      .summary = "Cut a failing trace down while it fails in the same way.",
      .details =
          "The failure is a violated invariant, or a difference between the model and the "
          "implementation that --against names, within --compare and --accept. It removes blocks, "
          "transactions and messages, "
          "then simplifies numbers and the genesis. The output has the model's results as its "
          "expectations. It exits 0 when it has written a trace, and 2 if the input does not fail.",
      .operands = {trace_operand()},
      .options = {against_option(),
                  compare_option(),
                  accept_option(),
                  output_option(),
                  strict_option(),
                  {.name = "--time",
                   .value = "TIME",
                   .help = "Settle for the best so far after this long, such as 10m."},
                  timeout_option(),
                  rules_option(),
                  chain_option(),
                  json_option()},
      .examples = {{"dexspec shrink long.jsonl --against ./my-adapter -o short.jsonl",
                    "Find the few messages on which an adapter differs from the model."}},
      .run = shrink};
}

}  // namespace dexspec::cli
