// Fuzzes the trace reader. It may refuse an input, but only with a located error; what it takes
// must survive being written and read again, and must not crash an implementation or an invariant.
#include "engine/engine.h"
#include "fuzz/targets/target.h"
#include "invariants/checker.h"
#include "properties/referee.h"
#include "ref/model.h"
#include "trace/writer.h"

namespace dexspec::fuzz {
namespace {

using trace::Trace;

Trace read(std::string_view text) { return read_trace(trace::Reader{support::Memory{text}}); }

void check_round_trip(const Trace& input) {
  const std::string written = encode_trace(input);
  try {
    if (encode_trace(read(written)) == written) return;
  } catch (const support::InputError& error) {
    report_finding("the writer's output is refused: " + std::string{error.what()});
  }
  report_finding("the writer's output reads as another trace:\n" + written);
}

/// As `dexspec run` does. Any genesis is allowed, so violations are no findings here.
void run_on(Implementation&& implementation, const Trace& input) {
  const auto failure = properties::Referee{.model = implementation}.replay(input).failure;
  if (failure && failure->kind == properties::Failure::Kind::crash) {
    report_finding(describe(*failure));
  }
}

/// As `dexspec check` does: the invariants must bear any expectation, however wrong.
void check_expectations(const Trace& input) {
  if (!input.expect) return;
  invariants::Checker checker;
  checker.start(input.header.genesis, {}, *input.expect);
  for (const auto& [block, expect] : input.steps) {
    if (expect) checker.step(block, *expect);
  }
}

}  // namespace
}  // namespace dexspec::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dexspec;
  try {
    const trace::Trace input = fuzz::read(fuzz::as_text(data, size));
    fuzz::check_round_trip(input);
    fuzz::run_on(ref::Model{}, input);
    fuzz::run_on(engine::Engine{}, input);
    fuzz::check_expectations(input);
  } catch (const support::InputError& error) {
    if (error.file().empty()) fuzz::report_finding("no file in: " + std::string{error.what()});
  } catch (const Unsupported&) {
  }
  return 0;
}
