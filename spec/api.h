// The exchange's two interfaces. v1beta1 has no record of its own: each of its messages, proposals
// and authorizations is carried by its *twin*, the v2 record of the same name.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <variant>

namespace dexspec {

enum class Api : std::uint8_t { v2, v1beta1 };

inline constexpr std::string_view v2_package = "/injective.exchange.v2.";
inline constexpr std::string_view v1beta1_package = "/injective.exchange.v1beta1.";

/// A `@type` that is put together at compile time.
class TypeName {
 public:
  constexpr TypeName(std::initializer_list<std::string_view> parts) {
    for (const std::string_view part : parts) {
      std::ranges::copy(part, letters_.begin() + size_);
      size_ += part.size();
    }
  }
  [[nodiscard]] constexpr std::string_view text() const { return {letters_.data(), size_}; }

 private:
  std::array<char, 96> letters_{};
  std::size_t size_ = 0;
};

template <class Twin>
inline constexpr TypeName v1beta1_name{v1beta1_package, Twin::type.substr(v2_package.size())};

/// One of `Twins` as v1beta1 has it. Its amounts are in chain units (spec/v1beta1.h).
template <class... Twins>
struct InV1beta1 {
  /// Only the start of its `@type`: `type_of` gives the whole.
  static constexpr std::string_view type = v1beta1_package;
  std::variant<Twins...> twin;

  friend bool operator==(const InV1beta1&, const InV1beta1&) = default;
};

template <class Kind>
inline constexpr bool is_v1beta1 = false;
template <class... Twins>
inline constexpr bool is_v1beta1<InV1beta1<Twins...>> = true;

template <class Kind>
std::string_view type_of(const Kind& kind) {
  if constexpr (is_v1beta1<Kind>) {
    return std::visit([]<class Twin>(const Twin&) { return v1beta1_name<Twin>.text(); }, kind.twin);
  } else {
    return Kind::type;
  }
}

}  // namespace dexspec
