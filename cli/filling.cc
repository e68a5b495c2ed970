#include "cli/filling.h"

#include "cli/terminal.h"
#include "harness/match.h"
#include "trace/writer.h"

namespace dexspec::cli {
namespace {

std::string expect_of(const harness::Turn& turn) {
  const BlockResult* const records = turn.records();
  if (records == nullptr) return std::get<std::string>(turn.actual.value());
  return turn.line.header != nullptr ? trace::encode_result(records->state)
                                     : trace::encode_result(turn.line.block, *records);
}

}  // namespace

Exit write_filled(const Arguments& arguments, harness::Source& source, Implementation* model,
                  Implementation* subject, const std::function<void(trace::Header&)>& retitle) {
  trace::Writer writer{arguments.text("--output")};
  Progress progress;
  const bool shows_progress = arguments.text("--output") != "-";
  const auto write = [&](const harness::Turn& turn) {
    if (!turn.ran) return;
    const Block& block = turn.line.block;
    if (shows_progress && progress.due()) progress.show("block " + std::to_string(block.height));
    const std::string expect = expect_of(turn);
    const trace::Extras extras{.expect = expect, .input = turn.line.foreign_json()};
    if (turn.line.header == nullptr) return writer.write(block, extras);
    trace::Header header = *turn.line.header;
    retitle(header);
    writer.write(header, extras);
  };
  const harness::Verdict verdict = judge(
      source, {.model = model, .subject = subject, .invariants = false, .observers = {write}});

  // A halt is a result like any other.
  const bool is_whole = !verdict.skip && verdict.error.empty() && !verdict.has_crashed;
  if (!is_whole) {
    complain((verdict.status() == harness::Status::skipped ? "skipped: " : "") + verdict.reason() +
             (verdict.log.empty() ? "" : "; the end of its log:\n" + verdict.log));
    return verdict.error.empty() ? Exit::fails : Exit::bad_input;
  }
  if (verdict.halted_at) {
    const std::uint64_t left = verdict.blocks_left;
    complain("the chain halts in block " + std::to_string(*verdict.halted_at) +
             (left > 0 ? ", so the output leaves out " + counted(left, "later block") : ""));
  }
  writer.commit();
  return Exit::holds;
}

}  // namespace dexspec::cli
