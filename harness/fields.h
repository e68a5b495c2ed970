// The fields of a message or a genesis as a flat list, for code that changes any of them without
// knowing the records: the unconstrained generator and the shrinker.
#pragma once

#include <variant>

#include "spec/genesis.h"
#include "spec/message.h"

namespace dexspec::harness {

/// The value of any enumeration of the protocol.
struct EnumField {
  void* target = nullptr;
  std::int32_t count = 0;  ///< Of named values, which start at 0.
  void (*assign)(void* target, std::int32_t value) = nullptr;
};

/// A list, a map or an optional value. Its elements' fields follow it in the list.
struct ContainerField {
  void* target = nullptr;
  std::size_t size = 0;
  void (*erase)(void* target, std::size_t first, std::size_t count) = nullptr;
  /// Repeats a list's last element, or gives an empty list or optional a default one. May be null.
  void (*grow)(void* target) = nullptr;
};

struct Field {
  std::string_view name;  ///< An element has the name of its container.
  std::variant<std::string*, Decimal*, Integer*, std::int64_t*, std::uint64_t*, std::int32_t*,
               std::uint32_t*, EnumField, ContainerField>
      value;
  bool signs = false;     ///< It names the signer of a message, for whom an adapter needs a key.
  bool nullable = false;  ///< It is the value of an optional field.
};

/// The fields point into the argument, and last until a container changes. Ids, flags and times
/// are left out.
std::vector<Field> fields_of(Message& message);
std::vector<Field> fields_of(Genesis& genesis);

}  // namespace dexspec::harness
