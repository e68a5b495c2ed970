// Runs a target on each input that is kept for it: its seeds, and every finding that was fixed.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "fuzz/targets/target.h"

namespace dexspec::fuzz {
namespace {

TEST(Corpus, HoldsNoFinding) {
  const char* folder = std::getenv("CORPUS");
  ASSERT_NE(folder, nullptr);
  ASSERT_FALSE(std::filesystem::is_empty(folder));
  for (const auto& entry : std::filesystem::directory_iterator{folder}) {
    std::cerr << entry.path() << '\n';  // A finding aborts, so the last name shown is its input.
    const std::string bytes = (std::ostringstream{} << std::ifstream{entry.path()}.rdbuf()).str();
    const auto* data = reinterpret_cast<const std::uint8_t*>(bytes.data());
    EXPECT_EQ(LLVMFuzzerTestOneInput(data, bytes.size()), 0);
  }
}

}  // namespace
}  // namespace dexspec::fuzz
