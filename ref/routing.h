// Hands a message to the `check` and the `execute` that take its type.
#pragma once

#include "ref/core/state.h"
#include "spec/message.h"
#include "spec/response.h"

namespace dexspec::ref {

void check_message(const Context& context, const Message& message);
/// For a message inside a wrapper. This is when a relay gets its stateless checks.
void check_inner_message(const Context& context, const Message& message);
Response execute_message(State& state, const Message& message);

/// Whether any module takes the message.
bool is_routed(const Message& message);
/// The same for any text. Throws `Unsupported` if only another module's list could tell.
bool has_handler(const RuleSet& rules, std::string_view type);

}  // namespace dexspec::ref
