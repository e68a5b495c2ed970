// An adapter as one more implementation.
#include "harness/adapter.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "harness/match.h"

namespace dexspec::harness {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

const Time start = std::chrono::sys_days{std::chrono::year{2024} / 1 / 1};

/// Logs each request, and answers that nothing happened.
constexpr const char* echo = R"(while read -r line; do echo "$line" >&2; echo {}; done)";

TEST(Adapter, HearsTheTimeOfTheNextBlock) {
  Adapter adapter{echo};
  const trace::Trace input{.header = {.genesis = {.time = start}},
                           .steps = {{{.height = 2, .time = start + 7s}}}};
  const Verdict verdict = judge(input, {.subject = &adapter, .invariants = false});
  EXPECT_EQ(verdict.work.blocks, 1U);
  EXPECT_THAT(adapter.log(), HasSubstr(R"("next_time":"2024-01-01T00:00:07Z")"));
  EXPECT_THAT(adapter.log(), HasSubstr(R"("next_time":"2024-01-01T00:00:08Z")"));
}

TEST(Adapter, MustGiveAResultForEachTransactionWhenAWholeAnswerIsNeeded) {
  Adapter adapter{echo};
  Implementation& implementation = adapter;
  EXPECT_TRUE(implementation.start({.time = start}, {}) == StateChanges{});
  EXPECT_THROW(implementation.apply({.height = 2, .time = start + 1s, .txs = {{}}}),
               AdapterFailure);
}

}  // namespace
}  // namespace dexspec::harness
