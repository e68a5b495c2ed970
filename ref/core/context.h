// What every rule can see, and how a rule names itself and refuses a message.
//
// A message has up to two functions: `check`, which sees only the context, and `execute`.
#pragma once

#include <functional>

#include "ref/core/rule_mark.h"
#include "ref/decimal.h"
#include "spec/api.h"
#include "spec/errors.h"
#include "spec/rule_set.h"

namespace dexspec::ref {

struct Context {
  RuleSet rules;
  Api api = Api::v2;  ///< Whose stateless checks apply. The two differ in a few places.
  Phase phase = Phase::genesis;
  std::size_t transaction = 0;
  std::function<void(const RuleMark&)> listener;
  mutable std::string_view last_rule;

  /// Says that the rule with this id in the specification applies from here on.
  void rule(std::string_view id) const {
    last_rule = id;
    if (listener) listener({id, phase, transaction});
  }

  /// Free text for a refusal that has just happened.
  [[nodiscard]] std::string reason() const { return "refused after " + std::string{last_rule}; }
};

/// Thrown by a rule that refuses a message. It undoes nothing by itself.
struct Rejection {
  Error error;
};

inline void require(bool condition, const Error& otherwise) {
  if (!condition) throw Rejection{otherwise};
}

/// The value behind a pointer or in an optional, which must be there.
template <class Maybe>
auto found(const Maybe& maybe, const Error& otherwise) {
  require(static_cast<bool>(maybe), otherwise);
  return *maybe;
}

/// Runs `action` and returns its refusal, if any. What it did before that stays done.
template <class Action>
std::optional<Error> attempt(const Action& action) {
  try {
    action();
    return std::nullopt;
  } catch (const Rejection& rejection) {
    return rejection.error;
  }
}

}  // namespace dexspec::ref
