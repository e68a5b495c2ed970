// Claims come in families, each in a folder of its own, with its own table and its own memory.
#pragma once

#include <memory>
#include <span>

#include "invariants/step.h"
#include "spec/faults.h"
#include "spec/genesis.h"

namespace dexspec::invariants {

/// The parts of spec/invariants.md, in its order.
enum class Group : std::uint8_t {
  conservation,
  margin,
  status,
  matching,
  effects,
  refusals,
  prices,
  figures,
  bookkeeping,
};

/// One state is enough for some invariants. The others are about a block.
enum class Needs : std::uint8_t { state, block };

/// A known fault that can break an invariant. spec/faults.md has the same table.
struct Excuse {
  Excuse(Fault fault, bool comes_later = false) : fault{fault}, comes_later{comes_later} {}

  Fault fault;
  /// Whether the damage can show after the block of the mark, at the keys that the mark concerned.
  bool comes_later;
  /// Whether it needs no mark, since another claim allows only its result and the right one.
  bool is_evident = false;
};

inline Excuse later(Fault fault) { return {fault, true}; }

inline Excuse evident(Fault fault) {
  Excuse excuse{fault};
  excuse.is_evident = true;
  return excuse;
}

using Check = void(const Step& step, Verdict& verdict);

struct Entry {
  std::string_view name;
  Group group;
  Needs needs;
  Check* check;  ///< Null if its family's examiner tests it.
  std::string_view claim;
  std::vector<Excuse> excuses;
};

/// The verdicts of one step, by the name of the invariant.
using Verdicts = std::map<std::string_view, Verdict>;

/// Tests claims that share one pass over a block, or that must remember what no state key shows.
/// It follows one chain, and never sees an export.
class Examiner {
 public:
  virtual ~Examiner() = default;
  /// The first step is the opening.
  virtual void examine(const Step& step, Verdicts& verdicts) = 0;
};

struct Family {
  std::vector<Entry> entries;
  std::unique_ptr<Examiner> (*make_examiner)(const Genesis& genesis) = nullptr;
};

Family sums_family();      ///< claims/: sums, bounds and records that must agree.
Family flows_family();     ///< flows/: whose money moved.
Family effects_family();   ///< effects/: what a success did, and why an order was cancelled.
Family refusals_family();  ///< refusals/: who may act, and whether a refusal's reason is true.
Family prices_family();    ///< prices/: an order's terms, what is due, and what a price follows.
Family figures_family();   ///< figures/: what is derived from trades and the state.
Family authz_family();     ///< authz/: who may act for whom.

const std::vector<Family>& families();
/// Those of all families, by group.
std::span<const Entry> entries();

/// A halt leaves nothing to look at, so nothing but the judge tests this one.
inline constexpr std::string_view chain_keeps_running = "chain_keeps_running";

}  // namespace dexspec::invariants
