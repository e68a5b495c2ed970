// The members of an `expect`, and of a transaction's result within it.
#pragma once

#include <array>

#include "support/json/node.h"
#include "trace/input_error.h"

namespace dexspec::trace {

struct ResultNodes {
  std::optional<Node> begin_events, txs, end_events, proposals, state, halt;

  explicit ResultNodes(Node expect) {
    static constexpr std::array<std::string_view, 6> names{"begin_events", "txs",   "end_events",
                                                           "proposals",    "state", "halt"};
    pick(expect, names, {&begin_events, &txs, &end_events, &proposals, &state, &halt});
  }
};

struct TransactionNodes {
  std::optional<Node> code, responses, events, codespace, log;

  explicit TransactionNodes(Node result) {
    static constexpr std::array<std::string_view, 5> names{"code", "responses", "events",
                                                           "codespace", "log"};
    pick(result, names, {&code, &responses, &events, &codespace, &log});
  }
};

}  // namespace dexspec::trace
