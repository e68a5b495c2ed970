// Who owns an insurance fund, and who bears a loss that the fund cannot.
#pragma once

#include "invariants/step.h"

namespace dexspec::invariants::figures {

void shares_follow_the_fund(const Step& step, Verdict& verdict);
void haircut_is_shared_evenly(const Step& step, Verdict& verdict);

}  // namespace dexspec::invariants::figures
