// What the engine has that no trace can show: its hashing paths, its undo log and its interface.
// Its rules are tested in conformance/ and properties/.
#include "engine/engine.h"

#include <cryptopp/keccak.h>
#include <gtest/gtest.h>

#include "engine/hashing/keccak.h"
#include "engine/numbers/dec.h"
#include "engine/state/storage.h"
#include "spec/errors.h"

namespace dexspec::engine {
namespace {

Digest library_keccak(std::string_view message) {
  Digest digest{};
  CryptoPP::Keccak_256{}.CalculateDigest(reinterpret_cast<std::uint8_t*>(digest.data()),
                                         reinterpret_cast<const std::uint8_t*>(message.data()),
                                         message.size());
  return digest;
}

std::string message_of(std::size_t size, std::size_t seed) {
  std::string message;
  while (message.size() < size) message += static_cast<char>(seed + message.size() * 37);
  return message;
}

TEST(Keccak, AgreesWithALibraryAtEveryLengthUpToThreeBlocks) {
  for (std::size_t size = 0; size <= 3 * 8 * block_words; ++size) {
    ASSERT_EQ(keccak(message_of(size, size)), library_keccak(message_of(size, size))) << size;
  }
}

class KeccakLanes : public testing::TestWithParam<Lanes> {};

TEST_P(KeccakLanes, AgreeWithALibraryWhetherFullOrNot) {
  const Lanes lanes = GetParam();
  if (lanes > widest_lanes()) GTEST_SKIP() << "this processor lacks these registers";
  for (const std::size_t blocks : {1, 2}) {
    for (std::size_t count = 1; count <= 17; ++count) {
      const std::size_t words = blocks * block_words;
      std::vector<std::uint64_t> padded(count * words);
      std::vector<Digest> expected;
      for (std::size_t at = 0; at < count; ++at) {
        const std::string message = message_of(8 * words - 1 - 7 * at, count + at);
        std::memcpy(&padded[at * words], message.data(), message.size());
        pad_message(std::span{padded}.subspan(at * words, words), message.size());
        expected.push_back(library_keccak(message));
      }
      std::vector<Digest> digests(count);
      keccak_each(padded.data(), blocks, digests, lanes);
      ASSERT_EQ(digests, expected) << count << " messages of " << blocks << " blocks";
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, KeccakLanes,
                         testing::Values(Lanes::portable, Lanes::avx2, Lanes::avx512));

TEST(Dec, RoundsTiesToEvenAndDividesInTwoSteps) {
  const auto tiny = [](int units) { return Dec::fraction(units, 18); };
  const Dec half = Dec::fraction(5, 1);
  EXPECT_EQ(tiny(1) * half, tiny(0));
  EXPECT_EQ(tiny(3) * half, tiny(2));
  EXPECT_EQ(tiny(-3) * half, tiny(-2));
  EXPECT_EQ((Dec{2} / 3).decimal(), "0.666666666666666667"_decimal);
  EXPECT_EQ(tiny(1) / (2 - tiny(1)), tiny(0));
  EXPECT_THROW(Dec{1} / 0, Panic);
  EXPECT_THROW(Dec{Decimal::unset()}, Panic);
}

TEST(Journal, AnOuterUnitUndoesWhatAnInnerOneKept) {
  Journal journal;
  Table<int, std::string> table{journal};
  table.set(1, "before");
  int number = 1;

  const std::size_t outer = journal.open();
  table.set(1, "outer");
  journal.open();
  journal.edit(number) = 2;
  table.set(2, "kept");
  journal.keep();
  const std::size_t inner = journal.open();
  table.clear();
  journal.edit(number) = 3;
  journal.undo(inner);
  EXPECT_EQ(number, 2);
  EXPECT_EQ(table.rows(), (std::map<int, std::string>{{1, "outer"}, {2, "kept"}}));

  journal.undo(outer);
  EXPECT_EQ(number, 1);
  EXPECT_EQ(table.rows(), (std::map<int, std::string>{{1, "before"}}));
}

TEST(Engine, RunsNoBlockUntilAChainHasStarted) {
  Engine engine;
  const Block block{2, Time{std::chrono::seconds{1}}};
  EXPECT_THROW(engine.apply(block), std::logic_error);

  Genesis campaign_without_pools;
  campaign_without_pools.exchange.trading_reward_campaign_info.emplace();
  EXPECT_THROW(engine.start(campaign_without_pools, {}), InvalidGenesis);
  EXPECT_THROW(engine.apply(block), std::logic_error);

  engine.start({}, {});
  EXPECT_FALSE(engine.apply(block).halt);
}

}  // namespace
}  // namespace dexspec::engine
