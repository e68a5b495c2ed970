// Derives the shape of every protocol type from its Boost.Describe list, at compile time.
#include <boost/describe/enumerators.hpp>
#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>

#include "spec/block.h"
#include "spec/genesis.h"
#include "spec/v1beta1.h"
#include "trace/codec/scalars.h"
#include "trace/codec/shape.h"
#include "trace/codec/state_keys.h"

namespace dexspec::trace {
namespace {

namespace describe = boost::describe;
namespace mp11 = boost::mp11;

template <class Value>
Value& as(void* value) {
  return *static_cast<Value*>(value);
}

template <class Value>
const Value& as(const void* value) {
  return *static_cast<const Value*>(value);
}

/// `Of<Value>::shape` is the shape of `Value`.
template <class Value>
struct Of;

template <const auto& known>
struct Is {
  static constexpr const auto& shape = known;
};

// clang-format off
template <> struct Of<std::string> : Is<text_shape> {};
template <> struct Of<bool> : Is<boolean_shape> {};
template <> struct Of<std::int32_t> : Is<int32_shape> {};
template <> struct Of<std::uint32_t> : Is<uint32_shape> {};
template <> struct Of<std::int64_t> : Is<int64_shape> {};
template <> struct Of<std::uint64_t> : Is<uint64_shape> {};
template <> struct Of<Integer> : Is<integer_shape> {};
template <> struct Of<Decimal> : Is<decimal_shape> {};
template <> struct Of<Address> : Is<address_shape> {};
template <> struct Of<Time> : Is<time_shape> {};
template <> struct Of<Timestamp> : Is<timestamp_shape> {};
template <> struct Of<Duration> : Is<duration_shape> {};
template <> struct Of<Blob> : Is<blob_shape> {};
template <> struct Of<Bytes20> : Is<bytes20_shape> {};
template <> struct Of<MarketId> : Is<hex32_shape> {};
template <> struct Of<SubaccountId> : Is<hex32_shape> {};
template <> struct Of<OrderHash> : Is<bytes32_shape> {};
template <class Value> struct Of<AsBytes<Value>> : Is<bytes32_shape> {};
template <> struct Of<Message> : Is<message_shape> {};
template <> struct Of<LegacyContent> : Is<content_shape> {};
template <> struct Of<Authorization> : Is<authorization_shape> {};
template <> struct Of<Event> : Is<event_shape> {};
// clang-format on

template <template <class...> class List, class... Enumerator>
constexpr auto names_of(List<Enumerator...> /*enumerators*/) {
  static_assert(
      [] {
        int next = 0;
        return ((static_cast<int>(Enumerator::value) == next++) && ...);
      }(),
      "a name's index stands for its value");
  return std::array<std::string_view, sizeof...(Enumerator)>{Enumerator::name...};
}

template <template <class...> class List, class... Enumerator>
constexpr auto lifetimes_of(List<Enumerator...> /*enumerators*/) {
  return std::array{lifetime<Enumerator::value>...};
}

template <class Enum>
  requires std::is_enum_v<Enum>
struct Of<Enum> {
  static constexpr auto names = names_of(describe::describe_enumerators<Enum>{});
  static constexpr auto lifetimes = lifetimes_of(describe::describe_enumerators<Enum>{});
  /// A protobuf enum holds any 32-bit number.
  static constexpr bool open = sizeof(Enum) == sizeof(std::int32_t);

  static bool parse(std::string_view text, void* value) {
    const auto number = parse_enum(text, shape, open);
    if (number) as<Enum>(value) = static_cast<Enum>(*number);
    return number.has_value();
  }
  static std::optional<std::string> respell(std::string_view text) {
    std::optional<std::string> name;
    if (const auto number = parse_enum(text, shape, open))
      print_enum(*number, shape, name.emplace());
    return name;
  }
  static void print(const void* value, std::string& out) {
    print_enum(static_cast<std::int32_t>(as<Enum>(value)), shape, out);
  }
  static constexpr ScalarShape shape{{Form::scalar}, Token::name, "a known name", "",       parse,
                                     respell,        print,       names,          lifetimes};
};

template <class Record>
using MembersOf = describe::describe_members<Record, describe::mod_public>;

template <class Record, class Member>
using TypeOf = std::remove_cvref_t<decltype(std::declval<Record&>().*Member::pointer)>;

template <class Record, auto pointer>
void* member(void* record) {
  return &(as<Record>(record).*pointer);
}

template <class Record, template <class...> class List, class... Member>
constexpr std::array<Field, sizeof...(Member)> fields_of(List<Member...> /*members*/) {
  static_assert(sizeof...(Member) < 64, "the fields that were seen are kept in one word");
  return {Field{Member::name, &Of<TypeOf<Record, Member>>::shape, member<Record, Member::pointer>,
                lifetime<Member::pointer>}...};
}

template <class Record>
  requires describe::has_describe_members<Record>::value
struct Of<Record> {
  static constexpr auto fields = fields_of<Record>(MembersOf<Record>{});
  static constexpr RecordShape shape{
      {Form::record}, &typeid(Record), fields, std::is_same_v<Record, OpenNotionalCap>};
};

/// Its results take their `@type` from the inner messages, so no shape can describe them.
template <>
struct Of<ExecResponse> {
  static constexpr RecordShape shape{{Form::record}, &typeid(ExecResponse)};
};

template <class Element>
struct Of<std::vector<Element>> {
  using List = std::vector<Element>;
  static constexpr bool packed = std::is_same_v<Element, bool>;

  static std::size_t size(const void* list) { return as<List>(list).size(); }
  static const void* at(const void* list, std::size_t index) {
    if constexpr (packed) {
      static constexpr std::array<bool, 2> values{false, true};
      return &values[as<List>(list)[index] ? 1 : 0];
    } else {
      return &as<List>(list)[index];
    }
  }
  static void* reset(void* list, std::size_t size) {
    List(size).swap(as<List>(list));
    if constexpr (packed) {
      return nullptr;
    } else {
      return as<List>(list).data();
    }
  }
  static constexpr ListShape shape{{Form::list}, &Of<Element>::shape, sizeof(Element), size, at,
                                   reset};
};

template <class Inner>
struct Of<std::optional<Inner>> {
  static const void* get(const void* nullable) {
    const auto& value = as<std::optional<Inner>>(nullable);
    return value ? &*value : nullptr;
  }
  static void* emplace(void* nullable) { return &as<std::optional<Inner>>(nullable).emplace(); }
  static constexpr NullableShape shape{{Form::nullable}, &Of<Inner>::shape, get, emplace};
};

template <class Key, class Value>
struct Of<std::map<Key, Value>> {
  static std::vector<Entry> entries(const void* map) {
    std::vector<Entry> entries;
    for (const auto& [key, value] : as<std::map<Key, Value>>(map)) {
      entries.push_back({"", &value});
      Of<Key>::shape.print(&key, entries.back().key);
    }
    return entries;
  }
  static void* slot(void* map, std::string_view text) {
    Key key{};
    if (text.empty() || !Of<Key>::shape.parse(text, &key)) return nullptr;
    return &as<std::map<Key, Value>>(map)[key];
  }
  static constexpr MapShape shape{{Form::map}, &Of<Key>::shape, &Of<Value>::shape, entries, slot};
};

/// `OfV1<Value>::shape` is the shape of a twin, or of a part of one, in v1beta1.
template <class Value>
struct OfV1 : Of<Value> {
  static constexpr bool differs = false;
};

template <class Element>
  requires OfV1<Element>::differs
struct OfV1<std::vector<Element>> {
  using Plain = Of<std::vector<Element>>;
  static constexpr bool differs = true;
  static constexpr ListShape shape{
      {Form::list}, &OfV1<Element>::shape, sizeof(Element), Plain::size, Plain::at, Plain::reset};
};

template <class Inner>
  requires OfV1<Inner>::differs
struct OfV1<std::optional<Inner>> {
  using Plain = Of<std::optional<Inner>>;
  static constexpr bool differs = true;
  static constexpr NullableShape shape{
      {Form::nullable}, &OfV1<Inner>::shape, Plain::get, Plain::emplace};
};

template <class Member>
using IsInV1 = mp11::mp_bool<is_in_v1beta1<Member::pointer>>;

template <class Record, template <class...> class List, class... Member>
constexpr bool differs_in_v1(List<Member...> /*members*/) {
  return ((!IsInV1<Member>::value || OfV1<TypeOf<Record, Member>>::differs) || ...);
}

template <class Record, template <class...> class List, class... Member>
constexpr std::array<Field, sizeof...(Member)> v1_fields_of(List<Member...> /*members*/) {
  return {Field{
      name_in_v1beta1<Member::pointer>.empty() ? Member::name : name_in_v1beta1<Member::pointer>,
      &OfV1<TypeOf<Record, Member>>::shape, member<Record, Member::pointer>}...};
}

template <class Record>
  requires describe::has_describe_members<Record>::value &&
           (differs_in_v1<Record>(MembersOf<Record>{}))
struct OfV1<Record> {
  static constexpr bool differs = true;
  static constexpr auto fields = v1_fields_of<Record>(mp11::mp_filter<IsInV1, MembersOf<Record>>{});
  static constexpr RecordShape shape{{Form::record}, &typeid(Record), fields, false, Api::v1beta1};
};

/// `Choice` is a variant, or has one as its `body`. If its last kind is an `InV1beta1`, each twin
/// is an alternative in its place.
template <class Choice>
struct Choices {
  template <class Self>
  static auto& body(Self& choice) {
    if constexpr (requires { choice.body; }) {
      return choice.body;
    } else {
      return choice;
    }
  }
  using Body = std::remove_reference_t<decltype(body(std::declval<Choice&>()))>;
  using Last = mp11::mp_back<Body>;
  static constexpr std::size_t own = mp11::mp_size<Body>::value - (is_v1beta1<Last> ? 1 : 0);
  static constexpr std::size_t twins =
      mp11::mp_eval_if_c<!is_v1beta1<Last>, mp11::mp_size_t<0>, mp11::mp_size, Last>::value;

  template <std::size_t index>
    requires(index < own)
  static constexpr Alternative alternative() {
    using Kind = mp11::mp_at_c<Body, index>;
    std::string_view type;
    if constexpr (requires { Kind::type; }) type = Kind::type;
    return {
        type, &Of<Kind>::shape,
        [](void* choice) -> void* { return &body(as<Choice>(choice)).template emplace<index>(); },
        [](const void* choice) -> const void* {
          return std::get_if<index>(&body(as<Choice>(choice)));
        },
        lifetime_of<Kind>};
  }

  template <std::size_t index>
    requires(index >= own)
  static constexpr Alternative alternative() {
    using Twin = mp11::mp_at_c<Last, index - own>;
    return {
        v1beta1_name<Twin>.text(), &OfV1<Twin>::shape,
        [](void* choice) -> void* {
          return &body(as<Choice>(choice)).template emplace<own>().twin.template emplace<Twin>();
        },
        [](const void* choice) -> const void* {
          return std::get_if<Twin>(&std::get<own>(body(as<Choice>(choice))).twin);
        }};
  }

  template <std::size_t... index>
  static constexpr auto list(std::index_sequence<index...> /*indexes*/) {
    return std::array{alternative<index>()...};
  }
  static constexpr auto alternatives = list(std::make_index_sequence<own + twins>{});

  static std::size_t index(const void* choice) {
    const Body& held = body(as<Choice>(choice));
    if constexpr (twins > 0) {
      if (const auto* const older = std::get_if<own>(&held)) return own + older->twin.index();
    }
    return held.index();
  }

  static constexpr ChoiceShape shape(std::string_view noun) {
    return {{Form::choice}, noun, alternatives, index};
  }
};

template <class Member>
struct TableOf {
  using Row = typename TypeOf<StateChanges, Member>::value_type;
  using Key = typename Row::first_type;

  static void list(const void* changes, std::vector<Entry>& entries) {
    for (const auto& [key, value] : as<StateChanges>(changes).*Member::pointer) {
      entries.push_back({StateKey<Key>::print(Member::name, key), value ? &*value : nullptr});
    }
  }
  static void* append(void* changes, std::string_view key, bool has_value) {
    Row& row = (as<StateChanges>(changes).*Member::pointer).emplace_back();
    row.first = StateKey<Key>::parse(key).value();
    return has_value ? &row.second.emplace() : nullptr;
  }
  static constexpr TableShape shape{Member::name, &StateKey<Key>::shape,
                                    &Of<typename Row::second_type::value_type>::shape, list,
                                    append};
};

template <template <class...> class List, class... Member>
constexpr auto tables_of(List<Member...> /*members*/) {
  return std::array{TableOf<Member>::shape...};
}

constexpr auto tables = tables_of(MembersOf<Tables<ChangedRows>>{});

}  // namespace

constinit const ChoiceShape message_shape = Choices<Message>::shape("message");
constinit const ChoiceShape content_shape = Choices<LegacyContent>::shape("proposal");
constinit const ChoiceShape authorization_shape = Choices<Authorization>::shape("authorization");
constinit const ChoiceShape event_shape = Choices<Event>::shape("event");
constinit const ChoiceShape response_shape = Choices<Response>::shape("response");
constinit const RecordShape& v1beta1_batch_response_shape = OfV1<BatchUpdateResponse>::shape;
constinit const RecordShape& genesis_shape = Of<Genesis>::shape;
constinit const ListShape& transactions_shape = Of<std::vector<Transaction>>::shape;
constinit const ListShape& events_shape = Of<std::vector<Event>>::shape;
constinit const ListShape& coins_shape = Of<std::vector<Coin>>::shape;
constinit const MapShape& proposals_shape = Of<decltype(BlockResult::proposals)>::shape;
constinit const std::span<const TableShape> table_shapes = tables;

}  // namespace dexspec::trace
