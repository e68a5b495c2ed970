#include "cli/adapter_options.h"

#include "harness/adapter.h"

namespace dexspec::cli {

Option against_option(bool required) {
  return {.name = "--against",
          .value = "CMD",
          .help =
              "A shell command that speaks the adapter protocol; or injectived, injectived@VERSION "
              "or injectived@PATH for the real node; or ref or engine.",
          .required = required};
}

Option timeout_option() {
  return {.name = "--timeout",
          .value = "SECONDS",
          .help = "How long the adapter may take over one answer.",
          .preset = std::to_string(harness::default_patience.count())};
}

std::chrono::seconds patience_of(const Arguments& arguments) {
  return std::chrono::seconds{*arguments.number("--timeout", 1, 1'000'000)};
}

}  // namespace dexspec::cli
