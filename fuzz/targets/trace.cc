// Fuzzes the trace reader. It may refuse an input, but only with a located error; what it takes
// must survive being written and read again, and must not crash an implementation or an invariant.
#include "engine/engine.h"
#include "fuzz/targets/target.h"
#include "harness/match.h"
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

/// Any genesis and any expectation is allowed, so only an exception is a finding here.
void judge_text(std::string_view text, Implementation* subject, harness::Recordings recordings) {
  harness::FileSource source{support::Memory{text}, recordings};
  const harness::Verdict verdict =
      judge(source, {.subject = subject,
                     .scope = {.only_given = recordings == harness::Recordings::taken_as_given},
                     .stop = harness::Stop::at_difference});
  if (verdict.has_crashed) report_finding(verdict.reason());
}

}  // namespace
}  // namespace dexspec::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dexspec;
  try {
    const std::string_view text = fuzz::as_text(data, size);
    ref::Model model;
    engine::Engine engine;
    fuzz::judge_text(text, &model, harness::Recordings::ignored);
    fuzz::judge_text(text, &engine, harness::Recordings::ignored);
    fuzz::judge_text(text, &engine, harness::Recordings::taken_as_given);
    fuzz::judge_text(text, nullptr, harness::Recordings::required);
    fuzz::check_round_trip(fuzz::read(text));
  } catch (const support::InputError& error) {
    if (error.file().empty()) fuzz::report_finding("no file in: " + std::string{error.what()});
  } catch (const Unsupported&) {
  }
  return 0;
}
