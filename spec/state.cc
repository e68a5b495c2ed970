#include "spec/state.h"

#include <boost/mp11/algorithm.hpp>

namespace dexspec {
namespace {

template <template <class, class> class Table>
using Members = boost::describe::describe_members<Tables<Table>, boost::describe::mod_public>;

template <template <class, class> class Table>
bool same_tables(const Tables<Table>& left, const Tables<Table>& right) {
  return left == right;
}

}  // namespace

void ObservedState::apply(const StateChanges& changes) {
  using namespace boost::mp11;
  mp_for_each<mp_iota<mp_size<Members<Rows>>>>([&](auto index) {
    auto& rows = this->*mp_at<Members<Rows>, decltype(index)>::pointer;
    for (const auto& [key, value] :
         changes.*mp_at<Members<ChangedRows>, decltype(index)>::pointer) {
      if (value) {
        rows.insert_or_assign(key, *value);
      } else {
        rows.erase(key);
      }
    }
  });
}

StateChanges::StateChanges() = default;
StateChanges::StateChanges(const StateChanges&) = default;
StateChanges::StateChanges(StateChanges&&) noexcept = default;
StateChanges& StateChanges::operator=(const StateChanges&) = default;
StateChanges& StateChanges::operator=(StateChanges&&) noexcept = default;
StateChanges::~StateChanges() = default;
bool StateChanges::operator==(const StateChanges& other) const {
  return same_tables<ChangedRows>(*this, other);
}

ObservedState::ObservedState() = default;
ObservedState::ObservedState(const ObservedState&) = default;
ObservedState::ObservedState(ObservedState&&) noexcept = default;
ObservedState& ObservedState::operator=(const ObservedState&) = default;
ObservedState& ObservedState::operator=(ObservedState&&) noexcept = default;
ObservedState::~ObservedState() = default;
bool ObservedState::operator==(const ObservedState& other) const {
  return same_tables<Rows>(*this, other);
}

}  // namespace dexspec
