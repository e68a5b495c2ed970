#include "properties/referee.h"

#include <algorithm>
#include <cctype>

#include "properties/match.h"

namespace dexspec::properties {
namespace {

/// `state["balances/0x…/inj"].total_balance` becomes `state.balances.total_balance`, and
/// `txs[3].code` becomes `txs.code`.
std::string without_particulars(std::string_view field) {
  std::string general;
  for (std::size_t at = 0; at < field.size(); ++at) {
    if (field.substr(at, 2) == "[\"") {
      // A table's name stays, and a proposal's id goes.
      const std::string_view name =
          field.substr(at + 2, field.find_first_of("/\"0123456789", at + 2) - at - 2);
      if (!name.empty()) general += '.';
      general += name;
      at = std::min(field.find("\"]", at + 2), field.size()) + 1;
    } else if (field[at] == '[') {
      at = std::min(field.find(']', at), field.size());
    } else if (std::isdigit(static_cast<unsigned char>(field[at])) == 0) {
      general += field[at];
    }
  }
  return general;
}

}  // namespace

Verdict Referee::replay(const trace::Trace& input, trace::Trace* played) const {
  Match match{*this, played};
  match.start(input.header);
  for (auto step = input.steps.begin(); step != input.steps.end() && match.goes_on(); ++step) {
    match.step(step->block);
  }
  return match.verdict();
}

Verdict Referee::play(Choices& choices, const Recipe& recipe, trace::Trace* played) const {
  Generator generator{choices, recipe};
  Match match{*this, played};
  match.start(generator.genesis(), recipe.rules);
  for (std::size_t done = 0; done < recipe.blocks && match.goes_on() && !choices.exhausted();
       ++done) {
    match.step(generator.next_block(match.state()));
  }
  return match.verdict();
}

Failure mismatch(const trace::Difference& difference, std::string_view rival_name) {
  std::string cause = "mismatch in " + without_particulars(difference.field);
  if (!difference.event.empty()) {
    cause += " of " + difference.event.substr(difference.event.rfind('.') + 1);
  }
  if (cause == "mismatch in txs.code") {
    cause += ", " + difference.actual + " for " + difference.expected;
  }
  return {Failure::Kind::mismatch, cause, difference.height,
          trace::describe(difference, "model", rival_name)};
}

std::string describe(const Failure& failure) {
  return failure.cause + " in block " + std::to_string(failure.height) + '\n' + failure.detail;
}

}  // namespace dexspec::properties
