#include "harness/fields.h"

#include <algorithm>
#include <boost/describe/enumerators.hpp>
#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>

#include "spec/v1beta1.h"

namespace dexspec::harness {
namespace {

template <class Container>
void erase_from(void* target, std::size_t first, std::size_t count) {
  auto& container = *static_cast<Container*>(target);
  const auto begin = std::next(container.begin(), static_cast<std::ptrdiff_t>(first));
  container.erase(begin, std::next(begin, static_cast<std::ptrdiff_t>(count)));
}

template <class Value>
void grow_list(void* target) {
  auto& list = *static_cast<std::vector<Value>*>(target);
  Value element = list.empty() ? Value{} : list.back();
  list.push_back(std::move(element));
}

template <template <class...> class List, class... Enumerator>
std::int32_t count_alive(List<Enumerator...> /*enumerators*/) {
  return (static_cast<std::int32_t>(lifetime<Enumerator::value>.includes(dialect().release)) + ...);
}

/// Only messages are grown. Leaving the genesis out spares much compiling.
template <bool Growable>
struct Collector {
  std::vector<Field> fields;
  Api api = Api::v2;

  template <class Value>
  void add(std::string_view name, Value& value) {
    if constexpr (std::is_enum_v<Value>) {
      const std::int32_t count = count_alive(boost::describe::describe_enumerators<Value>{});
      fields.push_back({name, EnumField{&value, count, [](void* target, std::int32_t number) {
                                          *static_cast<Value*>(target) = static_cast<Value>(number);
                                        }}});
    } else if constexpr (boost::describe::has_describe_members<Value>::value) {
      using Members = boost::describe::describe_members<Value, boost::describe::mod_public>;
      add_members(value, Members{});
    } else if constexpr (std::is_constructible_v<decltype(Field::value), Value*>) {
      fields.push_back({name, &value});
    }
  }

  template <class Record, template <class...> class List, class... Members>
  void add_members([[maybe_unused]] Record& record, List<Members...> /*members*/) {
    ((lifetime<Members::pointer>.includes(dialect().release) &&
              (api == Api::v2 || is_in_v1beta1<Members::pointer>)
          ? add(Members::name, record.*Members::pointer)
          : void()),
     ...);
  }

  template <class Value>
  void add(std::string_view name, std::vector<Value>& list) {
    ContainerField field{&list, list.size(), erase_from<std::vector<Value>>};
    if constexpr (Growable && !std::is_same_v<Value, Message>) field.grow = grow_list<Value>;
    fields.push_back({name, field});
    for (Value& element : list) add(name, element);
  }

  template <class Key, class Value>
  void add(std::string_view name, std::map<Key, Value>& map) {
    fields.push_back({name, ContainerField{&map, map.size(), erase_from<std::map<Key, Value>>}});
    for (auto& [key, value] : map) add(name, value);
  }

  template <class Value>
  void add(std::string_view name, std::optional<Value>& optional) {
    using Optional = std::optional<Value>;
    ContainerField field{&optional, optional ? 1U : 0U, [](void* target, std::size_t, std::size_t) {
                           static_cast<Optional*>(target)->reset();
                         }};
    // A cap may have only one of its two arms.
    constexpr bool is_arm = std::is_same_v<Value, OpenNotionalCapCapped> ||
                            std::is_same_v<Value, OpenNotionalCapUncapped>;
    if constexpr (Growable && !is_arm) {
      field.grow = [](void* target) { static_cast<Optional*>(target)->emplace(); };
    }
    fields.push_back({name, field});
    if (!optional) return;
    add(name, *optional);
    if constexpr (std::is_same_v<Value, Decimal>) fields.back().nullable = true;
  }

  template <class... Kinds>
  void add(std::string_view name, std::variant<Kinds...>& variant) {
    std::visit([&](auto& kind) { this->add(name, kind); }, variant);
  }

  template <class... Twins>
  void add(std::string_view name, InV1beta1<Twins...>& older) {
    api = Api::v1beta1;
    add(name, older.twin);
    api = Api::v2;
  }

  /// Its other fields have no effect.
  void add(std::string_view /*name*/, MsgSubmitProposal& proposal) {
    add("messages", proposal.messages);
  }

  void add(std::string_view name, Message& message) {
    const std::size_t first = fields.size();
    add(name, message.body);
    for (Field& field : std::span{fields}.subspan(first)) {
      const auto* const text = std::get_if<std::string*>(&field.value);
      field.signs |= text != nullptr && *text == &message.signer();
    }
  }
};

}  // namespace

std::vector<Field> fields_of(Message& message) {
  Collector<true> collector;
  collector.add("message", message);
  return std::move(collector.fields);
}

std::vector<Field> fields_of(Genesis& genesis) {
  Collector<false> collector;
  collector.add("genesis", genesis);
  return std::move(collector.fields);
}

}  // namespace dexspec::harness
