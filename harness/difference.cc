#include "harness/difference.h"

#include <algorithm>
#include <cctype>

#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/words.h"

namespace dexspec::harness {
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

std::string cause_of(const Difference& difference) {
  std::string cause = "mismatch in " + without_particulars(difference.field);
  if (!difference.event.empty()) {
    cause += " of " + difference.event.substr(difference.event.rfind('.') + 1);
  }
  if (cause == "mismatch in txs.code") {
    cause += ", " + difference.actual + " for " + difference.expected;
  }
  return support::one_line(support::abridged(cause));
}

std::string describe(const Difference& difference, std::string_view expected_label,
                     std::string_view actual_label) {
  constexpr std::size_t longest_value = 2000;
  const std::size_t width =
      std::max({expected_label.size(), actual_label.size(), std::string_view{"difference"}.size()});
  std::string out;
  const auto add_line = [&](std::string_view label, std::string_view text) {
    if (text.empty()) return;
    out.append("  ").append(label).append(width - label.size() + 2, ' ');
    out.append(support::one_line(support::abridged(text, longest_value))) += '\n';
  };
  std::string place = std::to_string(difference.height);
  if (difference.transaction) place += ", transaction " + std::to_string(*difference.transaction);
  add_line("block", place);
  add_line("message", difference.messages);
  add_line("event", difference.event);
  add_line("field", difference.field);
  add_line(expected_label, difference.expected);
  add_line(actual_label, difference.actual);
  add_line("difference", difference.excess);
  add_line("log", difference.log);
  add_line("kind", difference.kind);
  return out;
}

std::string to_json(const Difference& difference) {
  support::JsonObject object;
  object.number("height", difference.height);
  if (difference.transaction) object.number("transaction", *difference.transaction);
  object.text("field", difference.field);
  if (difference.expected != absent) object.raw("expected", difference.expected);
  if (difference.actual != absent) object.raw("actual", difference.actual);
  if (!difference.excess.empty()) object.text("difference", difference.excess);
  if (!difference.event.empty()) object.text("event", difference.event);
  if (!difference.messages.empty()) object.raw("messages", difference.messages);
  if (!difference.log.empty()) object.text("log", difference.log);
  return object.str();
}

}  // namespace dexspec::harness
