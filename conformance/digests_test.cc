// Runs the inputs of the 1.17 recordings under each later release. The model's results must have
// the digest of that node's, the engine must agree, and the invariants must hold.
#include <gtest/gtest.h>

#include <fstream>
#include <map>

#include "conformance/digest.h"
#include "engine/engine.h"
#include "ref/model.h"
#include "trace/find.h"
#include "trace/rule_sets.h"

namespace dexspec::conformance {
namespace {

std::map<std::string, std::string> recorded_digests(const std::string& rules) {
  std::ifstream file{"conformance/digests/" + rules + ".txt"};
  std::map<std::string, std::string> digests;
  for (std::string name, digest; file >> name >> digest;) digests[name] = digest;
  return digests;
}

std::string digest_of_model(const std::string& path, const std::string& rules) {
  ref::Model model;
  engine::Engine engine;
  Digest digest;
  harness::FileSource source{path, harness::Recordings::ignored, trace::parse_rules(rules)};
  const harness::Verdict verdict =
      judge(source, {.model = &model, .subject = &engine, .observers = {digest.observer()}});
  EXPECT_TRUE(verdict.status() == harness::Status::passed)
      << path << '\n'
      << (verdict.failure ? describe(*verdict.failure) : verdict.reason());
  return digest.finish();
}

class Digests : public testing::TestWithParam<std::string> {};

TEST_P(Digests, AreThoseOfTheNode) {
  auto digests = recorded_digests(GetParam());
  for (const std::string& path : trace::find_traces(std::array{std::string{"conformance"}})) {
    const trace::Header header = trace::Reader{path}.header();
    if (!header.rules.empty() || header.genesis.chain != ChainProfile{}) continue;
    EXPECT_EQ(digest_of_model(path, GetParam()), digests[name_in_suite(path)]) << path;
    digests.erase(name_in_suite(path));
  }
  for (const auto& [name, digest] : digests) ADD_FAILURE() << name << " is not in the suite";
}

INSTANTIATE_TEST_SUITE_P(LaterReleases, Digests,
                         testing::Values("injective-1.18", "injective-1.20"),
                         [](const auto& rules) { return "1_" + rules.param.substr(12); });

TEST(Digest, NoticesAChangeInTheLastPlace) {
  const std::string name = "derivative-matching/rounding-dust";
  EXPECT_NE(digest_of_model("conformance/" + name + ".jsonl.gz",
                            "injective-1.20,-closing_conserves_margin"),
            recorded_digests("injective-1.20").at(name));
}

}  // namespace
}  // namespace dexspec::conformance
