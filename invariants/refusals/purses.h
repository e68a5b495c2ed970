// Bounds on what each bank balance and each deposit can pay, at one moment of a block.
#pragma once

#include "invariants/refusals/grounds.h"
#include "invariants/refusals/journal.h"
#include "invariants/refusals/requests.h"
#include "invariants/step.h"

namespace dexspec::invariants::refusals {

/// In chain units. A default subaccount counts as part of its owner's bank balance.
struct Funds {
  Exact least;  ///< Of the available balance.
  Exact most;
  Exact least_total;  ///< Known faults can leave the total below the available balance.
};

class Purses {
 public:
  Purses(const Step& step, Journal& journal) : step_{step}, journal_{journal} {}

  [[nodiscard]] bool is_bank_backed(const SubaccountId& subaccount) const;
  /// Adds the ground that the purse cannot pay `amount`, with the code for its kind.
  void require(Grounds& grounds, const Purse& purse, const Exact& amount);
  Truth lacks(const Purse& purse, const Exact& amount);

  void add(const Purse& purse, const Funds& change);
  void add(const Purse& purse, const Exact& amount) { add(purse, {amount, amount, amount}); }
  /// For a gain, and for a loss, that the events do not measure.
  void may_gain(const Purse& purse);
  void may_lose(const Purse& purse);

 private:
  Funds& funds(const Purse& purse);

  const Step& step_;
  Journal& journal_;
  std::map<Purse, Funds> funds_;
};

}  // namespace dexspec::invariants::refusals
