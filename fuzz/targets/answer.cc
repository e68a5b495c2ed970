// Fuzzes the judge of an adapter's answers. The input is an answer, or an expectation and an answer
// on two lines. Whether they agree is decided a second time, by decoding both.
#include <algorithm>

#include "fuzz/targets/target.h"
#include "harness/adapter.h"
#include "harness/compare.h"

namespace dexspec::fuzz {
namespace {

std::optional<BlockResult> decoded(const std::string& text) {
  support::JsonDocument document;
  try {
    return trace::decode_result(document.parse(text));
  } catch (const support::InputError&) {
    return std::nullopt;
  }
}

bool differ_in_substance(const BlockResult& one, const BlockResult& other) {
  const auto same_result = [](const TransactionResult& left, const TransactionResult& right) {
    return left.code == right.code && left.responses == right.responses &&
           left.events.size() == right.events.size();
  };
  return one.halt != other.halt || one.state != other.state || one.proposals != other.proposals ||
         one.begin_events.size() != other.begin_events.size() ||
         one.end_events.size() != other.end_events.size() ||
         !std::ranges::equal(one.txs, other.txs, same_result);
}

void judge_answer(const std::string& expected, const std::string& answer) {
  const Block block{.height = 2};
  const harness::Comparison whole = harness::compare(block, expected, answer);
  if (whole.difference) {
    support::JsonDocument{}.parse(to_json(*whole.difference));
    if (cause_of(*whole.difference).find('\n') != std::string::npos) {
      report_finding("a cause takes two lines:\n" + describe(*whole.difference));
    }
  } else if (const auto wanted = decoded(expected), given = decoded(answer);
             wanted && given && differ_in_substance(*wanted, *given)) {
    report_finding("a wrong answer passes");
  }
  for (const harness::Scope& narrower :
       {harness::Scope{.parts = harness::parse_parts("outcome,state.balances")},
        harness::Scope{.acceptances = {{"Event*Update", "*"}}},
        harness::Scope{.only_given = true}}) {
    const auto difference = harness::compare(block, expected, answer, narrower).difference;
    if (difference && !whole.difference) {
      report_finding("a narrower scope finds more:\n" + describe(*difference));
    }
  }
}

}  // namespace
}  // namespace dexspec::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dexspec;
  const std::string_view text = fuzz::as_text(data, size);
  const std::size_t end = std::min(text.find('\n'), text.size());
  const std::string first{text.substr(0, end)};
  const std::string second{end + 1 < text.size() ? text.substr(end + 1) : "{}"};
  try {
    support::JsonDocument document;
    harness::check_answer(first, document);
    harness::check_answer(second, document);
    fuzz::judge_answer(first, second);
    fuzz::judge_answer(second, first);
  } catch (const harness::AdapterFailure&) {
  } catch (const Unsupported&) {
  }
  return 0;
}
