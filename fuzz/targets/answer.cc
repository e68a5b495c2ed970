// Fuzzes the reader of an adapter's answers, and the comparison that they then go through.
#include "fuzz/targets/target.h"
#include "spec/implementation.h"
#include "trace/adapter.h"
#include "trace/compare.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dexspec;
  try {
    const BlockResult answer = trace::read_answer(fuzz::as_text(data, size));
    const Block block{.height = 2, .txs = std::vector<Transaction>(answer.txs.size())};
    if (const auto difference = trace::compare(answer, block, answer)) {
      fuzz::report_finding("an answer differs from itself:\n" + describe(*difference));
    }
    // A request and its answer need not agree even on the number of transactions.
    if (const auto difference = trace::compare(BlockResult{}, Block{}, answer)) {
      describe(*difference);
    }
  } catch (const trace::AdapterFailure&) {
  } catch (const Unsupported&) {
  }
  return 0;
}
