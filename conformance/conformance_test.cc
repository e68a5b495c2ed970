// Replays the suite on both implementations, as `dexspec run` does, with the invariants.
#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <filesystem>

#include "engine/engine.h"
#include "harness/match.h"
#include "ref/model.h"
#include "trace/find.h"

namespace dexspec {
namespace {

namespace files = std::filesystem;

std::vector<std::string> traces_in(const std::string& folder) {
  return trace::find_traces({&folder, 1});
}

template <class Subject>
void expect_to_pass(const std::string& path) {
  Subject subject;
  harness::FileSource source{path, harness::Recordings::taken};
  const harness::Verdict verdict = judge(source, {.subject = &subject});
  EXPECT_TRUE(verdict.status() == harness::Status::passed)
      << path << '\n'
      << (verdict.failure ? describe(*verdict.failure) : verdict.reason());
  EXPECT_EQ(verdict.lines_compared, verdict.work.blocks + 1)
      << path << " has a line without `expect`";
}

class Suite : public testing::TestWithParam<std::string> {};

TEST_P(Suite, Model) { expect_to_pass<ref::Model>(GetParam()); }
TEST_P(Suite, Engine) { expect_to_pass<engine::Engine>(GetParam()); }

std::string case_name(const testing::TestParamInfo<std::string>& trace) {
  std::string name = trace.param.substr(trace.param.find('/') + 1);
  name.resize(name.rfind(".jsonl"));
  const auto is_not_allowed = [](unsigned char letter) { return std::isalnum(letter) == 0; };
  std::ranges::replace_if(name, is_not_allowed, '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Conformance, Suite, testing::ValuesIn(traces_in("conformance")),
                         case_name);

/// The recordings that are not published with the project; see conformance/README.md.
class Withheld : public testing::Test {
 protected:
  void SetUp() override {
    const char* const shared = std::getenv("DEXSPEC_SHARED");
    if (shared == nullptr || !files::exists(files::path{shared} / "traces")) {
      GTEST_SKIP() << "DEXSPEC_SHARED names no folder of recordings";
    }
    const files::path root = files::path{shared} / "traces";
    for (const std::string& path : traces_in(root)) {
      if (!files::exists("conformance" / files::path{path}.lexically_relative(root))) {
        paths.push_back(path);
      }
    }
    ASSERT_FALSE(paths.empty());
  }

  std::vector<std::string> paths;
};

TEST_F(Withheld, Model) {
  for (const std::string& path : paths) expect_to_pass<ref::Model>(path);
}

TEST_F(Withheld, Engine) {
  for (const std::string& path : paths) expect_to_pass<engine::Engine>(path);
}

}  // namespace
}  // namespace dexspec
