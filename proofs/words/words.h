// The proofs about `engine/numbers/words.h`, the word-level logic of the engine's decimal.
#pragma once

#include "proofs/solver/proof.h"

namespace dexspec::proofs {

/// Bit by bit. Multiplication and division get small words, as Z3 finishes no larger ones.
Proofs word_proofs();
/// Multiplication and rounding at the engine's real size, with words as bounded integers.
Proofs full_width_proofs();

}  // namespace dexspec::proofs
