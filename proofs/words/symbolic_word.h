// What the two symbolic machines for `engine::Words` share.
#pragma once

#include <z3++.h>

#include <memory>

namespace dexspec::proofs {

/// A Z3 term that can be an element of an array, as `Words` needs.
class HeldTerm {
 public:
  HeldTerm() = default;
  HeldTerm(const z3::expr& term) : term_{std::make_shared<const z3::expr>(term)} {}
  const z3::expr& operator*() const { return *term_; }

 private:
  std::shared_ptr<const z3::expr> term_;
};

/// A machine has only static functions, so it finds its solver's context here.
class Workbench {
 public:
  explicit Workbench(z3::context& context) : context{context} { current_ = this; }
  ~Workbench() { current_ = nullptr; }
  Workbench(const Workbench&) = delete;
  Workbench& operator=(const Workbench&) = delete;

  static Workbench& current() { return *current_; }

  z3::context& context;

 private:
  static inline thread_local Workbench* current_ = nullptr;
};

}  // namespace dexspec::proofs
