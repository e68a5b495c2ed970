// The built-in implementations, by the name that `--impl` takes.
#pragma once

#include <memory>

#include "cli/command.h"
#include "spec/implementation.h"

namespace dexspec::cli {

Option implementation_option();  ///< `--impl ref|engine`, preset to `ref`.

/// `name` is `ref` or `engine`.
std::unique_ptr<Implementation> make_implementation(std::string_view name);

}  // namespace dexspec::cli
