#include "proofs/catalogue.h"

#include "proofs/bounded/checks.h"
#include "proofs/theorems/theorems.h"
#include "proofs/words/words.h"

namespace dexspec::proofs {

std::vector<Area> all_areas() {
  return {{"rounding", rounding_theorems()},
          {"fees", fee_theorems()},
          {"spot", spot_theorems()},
          {"margin", margin_theorems()},
          {"positions", position_theorems()},
          {"payouts", payout_theorems()},
          {"dust", dust_theorems()},
          {"balance-runs", spot::balance_checks()},
          {"margin-runs", perpetual::margin_checks()},
          {"status-runs", status::status_checks()},
          {"engine-bits", word_proofs()},
          {"engine-words", full_width_proofs()}};
}

}  // namespace dexspec::proofs
