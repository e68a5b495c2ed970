// What a campaign is asked to do. A seed's result depends on nothing else.
#pragma once

#include "properties/generator.h"
#include "support/json/document.h"

namespace dexspec::fuzz {

inline constexpr std::uint64_t largest_seed = 999'999'999'999'999;  ///< Exact in any JSON reader.
inline constexpr std::uint64_t most_blocks = 1'000'000;

/// The seeds from `first` to `last`, both included, that leave `shard` when divided by `shards`.
struct Seeds {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  std::uint64_t shard = 0;
  std::uint64_t shards = 1;

  [[nodiscard]] std::uint64_t lowest() const {
    return first + (shard + shards - first % shards) % shards;
  }
  [[nodiscard]] std::uint64_t count() const {
    return lowest() > last ? 0 : (last - lowest()) / shards + 1;
  }
  [[nodiscard]] bool contains(std::uint64_t seed) const {
    return first <= seed && seed <= last && seed % shards == shard;
  }
};

/// `range` is `A..B` or one seed. `shard` is `I/N` or empty; `0/N` and `N/N` are the same shard, so
/// that counting from 0 and from 1 both work. Throws `InputError`.
Seeds parse_seeds(std::string_view range, std::string_view shard = {});

struct Plan {
  std::string against;
  bool strict = false;
  std::string generator = "both";  ///< Or `guided` or `unconstrained`.
  std::size_t blocks = 100;
  std::string focus;
  std::string rules;  ///< As `trace::format_rules` writes them.
  Seeds seeds;
  std::set<std::string> messages;
  std::string compare = "all";
  std::string accept;  ///< The lines of that file.
  ChainProfile chain;

  /// With both generators, every third seed goes to the unconstrained one.
  [[nodiscard]] properties::Recipe recipe_for(std::uint64_t seed) const;
  /// Says why results under the two plans cannot be added up. Empty if they can.
  [[nodiscard]] std::string conflict_with(const Plan& other) const;
};

std::string to_json(const Plan& plan);
/// Throws `InputError`.
Plan decode_plan(support::Json json);

/// The `dexspec gen` command line that writes this chain.
std::string gen_command_line(std::uint64_t seed, const properties::Recipe& recipe);

/// A whole number from 0 to `largest_seed`. Throws `InputError`.
std::uint64_t parse_count(std::string_view text, const std::string& field);

}  // namespace dexspec::fuzz
