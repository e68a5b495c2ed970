#include "cli/scope_options.h"

#include "support/text/words.h"
#include "trace/records.h"

namespace dexspec::cli {

Option compare_option() {
  return {
      .name = "--compare",
      .value = "PARTS",
      .help =
          "What must agree, as a list of: outcome (success or failure only), codes, responses, "
          "events, events.TYPE, state, state.TABLE. A minus excludes a part, as in -state.prices.",
      .preset = "all"};
}

Option accept_option() {
  return {"--accept", "FILE", "Accepted differences, one a line: PLACE, or PLACE in TRACE."};
}

Option messages_option(const std::string& effect) {
  return {"--messages", "TYPES", "A list such as MsgDeposit,MsgWithdraw. " + effect};
}

harness::Scope chosen_scope(const Arguments& arguments) {
  harness::Scope scope{.parts = harness::parse_parts(arguments.text("--compare"))};
  if (arguments.has("--accept")) {
    scope.acceptances = harness::read_acceptances(arguments.text("--accept"));
  }
  return scope;
}

std::set<std::string> chosen_messages(const Arguments& arguments) {
  std::set<std::string> types;
  if (!arguments.has("--messages")) return types;
  try {
    for (const std::string& name : support::split_list(arguments.text("--messages"))) {
      types.emplace(trace::message_type_named(name));
    }
  } catch (const support::InputError& error) {
    throw UsageError{"--messages: " + error.problem()};
  }
  return types;
}

}  // namespace dexspec::cli
