#include "cli/implementations.h"

#include "engine/engine.h"
#include "ref/model.h"

namespace dexspec::cli {

Option implementation_option() {
  return {.name = "--impl",
          .value = "NAME",
          .help = "The reference model, or the fast engine.",
          .preset = "ref",
          .choices = {"ref", "engine"}};
}

std::unique_ptr<Implementation> make_implementation(std::string_view name) {
  if (name == "engine") return std::make_unique<engine::Engine>();
  return std::make_unique<ref::Model>();
}

}  // namespace dexspec::cli
