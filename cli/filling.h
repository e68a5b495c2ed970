// Writes a chain with its results, for `fill` and `gen`.
#pragma once

#include <functional>

#include "cli/command.h"
#include "harness/source.h"

namespace dexspec::cli {

/// Writes `--output`, with the results of the model or else of the subject. `retitle` may change
/// the header that is written.
Exit write_filled(const Arguments& arguments, harness::Source& source, Implementation* model,
                  Implementation* subject, const std::function<void(trace::Header&)>& retitle);

}  // namespace dexspec::cli
