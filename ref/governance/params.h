// The module's parameters, and post-only mode, which is one of them.
#pragma once

#include "ref/core/state.h"
#include "spec/messages/accounts.h"

namespace dexspec::ref {

/// Senders are compared as text.
bool is_exchange_admin(const State& state, const std::string& sender);
/// An exchange admin, or governance.
bool is_privileged(const State& state, const std::string& sender);

void check(const Context& context, const MsgUpdateParams& message);
void execute(State& state, const MsgUpdateParams& message);

void check(const Context& context, const MsgActivatePostOnlyMode& message);
void execute(State& state, const MsgActivatePostOnlyMode& message);
void check(const Context& context, const MsgCancelPostOnlyMode& message);
void execute(State& state, const MsgCancelPostOnlyMode& message);
bool is_post_only_mode(const State& state);
/// `gap` is the time since the previous block.
void update_post_only_mode(State& state, Duration gap);

}  // namespace dexspec::ref
