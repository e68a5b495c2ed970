// A named proof, and what comes of checking it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace dexspec::proofs {

class Solver;
class Statement;

inline constexpr int default_depth = 4;

struct Settings {
  int depth = default_depth;  ///< The number of steps in a bounded check.
  /// For each query, in Z3's own units of work. Unlike a time limit, it gives repeatable results.
  unsigned resource_limit = 20'000'000;
  /// If set, it gets each query as a file name and SMT-LIB 2 text.
  std::function<void(const std::string&, const std::string&)> export_query;
};

enum class Verdict : std::uint8_t {
  proved,
  refuted,
  unknown,  ///< Neither a proof nor a counterexample was found.
  vacuous,  ///< Nothing was found that meets the assumptions.
};

std::string_view to_string(Verdict verdict);

struct Outcome {
  std::string bounds;
  std::string control_claim;
  Verdict result = Verdict::unknown;
  Verdict control = Verdict::unknown;
  std::string counterexample;  ///< The inputs that refute the claim, if any do.
  std::uint64_t work = 0;      ///< The most that one query used of the resource limit.

  [[nodiscard]] bool holds() const {
    return result == Verdict::proved && control == Verdict::refuted;
  }
};

struct Proof {
  std::string name;
  std::string claim;
  std::function<Outcome(Solver&)> examine;
};

using Proofs = std::vector<Proof>;

/// A proof about the symbolic decimal.
Proof theorem(std::string name, std::string claim, std::function<void(Statement&)> state);
/// The same, for a statement that depends on `Settings::depth`.
Proof bounded_check(std::string name, std::string claim,
                    std::function<void(Statement&, int depth)> state);

Outcome check(const Proof& proof, const Settings& settings = {});

}  // namespace dexspec::proofs
