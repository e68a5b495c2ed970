#include "trace/foreign.h"

#include <algorithm>

#include "support/json/node.h"
#include "support/json/text.h"
#include "support/text/spelling.h"

namespace dexspec::trace {
namespace {

bool lies_within(Node part, Node whole) {
  if (part == whole) return true;
  if (whole.kind() != Node::Kind::array && whole.kind() != Node::Kind::object) return false;
  for (const Node child : whole) {
    if (lies_within(part, child)) return true;
  }
  return false;
}

/// Walks the given JSON in the order of its text, and so meets the parts in their order.
class Grafter {
 public:
  explicit Grafter(std::span<const Json> parts) : parts_{parts} {}

  /// `full` is absent where the full form leaves out a record that has only defaults.
  std::string value(const std::optional<Node>& full, Node given) {
    if (given == JsonAccess::node(parts_.front())) {
      parts_ = parts_.subspan(1);
      return given.dump();
    }
    return given.kind() == Node::Kind::array ? list(full.value(), given) : object(full, given);
  }

 private:
  [[nodiscard]] bool holds_next(Node given) const {
    return !parts_.empty() && lies_within(JsonAccess::node(parts_.front()), given);
  }

  std::string list(Node full, Node given) {
    std::vector<std::string> elements;
    Node known = full.begin();
    for (const Node element : given) {
      elements.push_back(holds_next(element) ? value(known, element) : known.dump());
      ++known;
    }
    return json_array(elements);
  }

  std::string object(const std::optional<Node>& full, Node given) {
    struct Member {
      std::string_view name;
      std::optional<Node> known;
      std::string json;
    };
    std::vector<Member> members;
    if (full) {
      for (const auto& [name, known] : Members{*full})
        members.push_back({name, known, known.dump()});
    }
    for (const auto& member : Members{given}) {
      if (!holds_next(member.second)) continue;
      const auto found = std::ranges::find_if(
          members, [&](const Member& each) { return spells(member.first, each.name); });
      Member& place = found != members.end() ? *found : members.emplace_back(Member{member.first});
      place.json = value(place.known, member.second);
    }
    JsonObject out;
    for (const Member& member : members) out.raw(member.name, member.json);
    return out.str();
  }

  std::span<const Json> parts_;  ///< Those still to come.
};

}  // namespace

std::string with_foreign_parts(std::string_view full, Json given, const ForeignParts& parts) {
  if (parts.empty()) return std::string{full};
  JsonDocument document;
  return Grafter{parts}.value(JsonAccess::node(document.parse(full)), JsonAccess::node(given));
}

}  // namespace dexspec::trace
