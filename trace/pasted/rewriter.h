// Rewrites a pasted message in the one form that a trace has.
#pragma once

#include "trace/codec/shape.h"
#include "trace/pasted.h"
#include "trace/pasted/forms.h"

namespace dexspec::trace {

/// What is malformed stays as it is, for the decoder to refuse.
std::string rewritten_message(Node message, const PastedOptions& options);

}  // namespace dexspec::trace
