#include "spec/dialect.h"

#include <utility>

namespace dexspec {
namespace {

thread_local const Dialect* innermost = nullptr;

}  // namespace

const Dialect& dialect() {
  static const Dialect injective;
  return innermost != nullptr ? *innermost : injective;
}

DialectScope::DialectScope(Dialect chosen)
    : chosen_{std::move(chosen)}, outer_{std::exchange(innermost, &chosen_)} {}

DialectScope::~DialectScope() { innermost = outer_; }

}  // namespace dexspec
