#include "properties/generation/mutation.h"

#include <algorithm>
#include <limits>

#include "harness/fields.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

using harness::ContainerField;
using harness::EnumField;
using harness::Field;
using harness::fields_of;

bool mentions(std::string_view name, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(),
                     [&](std::string_view part) { return name.find(part) != name.npos; });
}

/// Gives one field a new value. Each overload handles one kind of field.
struct Mutator {
  Scene& scene;
  const Field& field;
  Choices& choices = scene.choices;

  std::string any_subaccount() const {
    if (choices.one_in(2)) return to_string(scene.any_trader());
    return choices.among<std::string>(
        {"", "0", "1", "999", "1000", "-1", "+1", "-0", "007", "x", "0x" + std::string(64, '1')});
  }

  std::string any_hash() const {
    if (scene.venues.empty() || choices.one_in(3)) return "0x" + std::string(64, 'e');
    const Venue& venue = choices.among(scene.venues);
    if (field.name != "order_hash" || venue.orders.empty()) return to_string(venue.id);
    return to_string(choices.among(venue.orders).hash);
  }

  std::string any_address() const {
    if (choices.one_in(2)) return scene.any_account().text;
    return choices.among<std::string>({spelt_here(zero_address), spelt_here(gov_module),
                                       spelt_here(blocked_addresses[0]),
                                       dialect().chain.prefix + "1nobody", validator_text(),
                                       spelt_here("inj1zyg3zyg3zyg3zyg3zyg3zyg3zyg3zyg3t5qxqh")});
  }

  /// A value of the field's own sort, which may well be valid.
  std::string any_of_sort() const {
    const std::string_view name = field.name;
    if (mentions(name, {"subaccount"})) return any_subaccount();
    if (mentions(name, {"market_id", "order_hash", "price_id"})) return any_hash();
    if (mentions(name, {"address", "recipient", "admin", "grante", "relayers", "liquidators",
                        "receivers"})) {
      return any_address();
    }
    if (mentions(name, {"denom"})) {
      return choices.one_in(3) ? choices.among<std::string>({"nosuch", "share1", "1x"})
                               : scene.any_token().denom;
    }
    if (mentions(name, {"oracle", "base", "quote", "symbol", "provider"})) {
      return choices.among<std::string>({"ATOM", "USDT", "USD", "RAIN", "book", "NOSUCH", "A@@@B"});
    }
    // Just within and just beyond the limits of a client order id, a ticker and a title.
    return std::string(choices.among<std::size_t>({1, 36, 37, 40, 41, 140, 141}), 'x');
  }

  void operator()(std::string* text) const {
    if (field.signs) {
      *text = scene.any_account().text;
      return;
    }
    switch (choices.below(10)) {
      case 0:
      case 1:
        text->clear();
        break;
      case 2:
        *text = upper_case(*text);
        break;
      case 3:
        *text = choices.among<std::string>({" ", "0x", "0x12", "\u00e9\"<&>"});
        break;
      default:
        *text = any_of_sort();
    }
  }

  void operator()(Decimal* number) const {
    const Decimal old = number->or_zero();
    switch (choices.below(8)) {
      case 0:
        *number = field.nullable || choices.one_in(2) ? Decimal{} : Decimal::unset();
        break;
      case 1:
        *number = choices.one_in(2) ? old + last_place : old - last_place;
        break;
      case 2:
        *number = -old;
        break;
      case 3:
      case 4:
        *number = ref::min(old, ten_to(40)) * ten_to(choices.among({1, -1, 2, -3, 6, -12}));
        break;
      case 5:
        *number = draw_around(choices, ten_to(choices.among({32, 32, 7, 50, -15, -16, -18})));
        break;
      default:
        *number = draw_around(choices, draw_decimal(choices, {"1", "1", "-1", "0", "0.005", "0.01",
                                                              "0.03", "0.5", "100"}));
    }
  }

  void operator()(Integer* number) const {
    if (choices.one_in(2)) {
      *number = choices.among<Integer>({0, -1, 1, Integer::unset()});
    } else {
      *number = whole_part(draw_around(choices, ten_to(choices.among({26, 27, 18, 58})), 1));
    }
  }

  void operator()(std::int64_t* number) const {
    const std::int64_t near =
        choices.among<std::int64_t>({*number / 2, 0, scene.now, scene.height, 10});
    *number = near + choices.among({0, 0, 1, -1, -2});
  }

  void operator()(std::uint64_t* number) const { *number = choices.among({0U, 1U, 2U, 18U, 19U}); }
  void operator()(std::uint32_t* number) const {
    *number = choices.among({0U, 1U, 6U, 18U, 19U, 255U, 256U});
  }

  void operator()(std::int32_t* number) const {
    // The exponent of a Pyth average decides nothing in the exchange.
    if (field.name != "ema_expo") *number = choices.among({0, 1, 2, -1, -12, -13, 10, 11, 42});
  }

  void operator()(const EnumField& choice) const {
    choice.assign(choice.target, static_cast<std::int32_t>(choices.between(0, choice.count)));
  }

  void operator()(const ContainerField& container) const {
    if (container.size > 0 && (container.grow == nullptr || choices.one_in(2))) {
      container.erase(container.target, choices.below(container.size), 1);
    } else if (container.grow != nullptr) {
      container.grow(container.target);
    }
  }
};

}  // namespace

void mutate(Scene& scene, Message& message) {
  for (int count = scene.choices.among({1, 1, 1, 2, 2, 5}); count > 0; --count) {
    const std::vector<Field> fields = fields_of(message);
    const Field& field = scene.choices.among(fields);
    std::visit(Mutator{scene, field}, field.value);
  }
}

}  // namespace dexspec::properties
