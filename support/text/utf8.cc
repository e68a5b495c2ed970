#include "support/text/utf8.h"

#include <boost/nowide/utf/utf.hpp>

namespace dexspec::support {

std::optional<Character> first_character(std::string_view text) {
  namespace utf = boost::nowide::utf;
  auto rest = text.begin();
  const char32_t code = utf::utf_traits<char>::decode(rest, text.end());
  if (code == utf::illegal || code == utf::incomplete) return std::nullopt;
  return Character{code, static_cast<std::size_t>(rest - text.begin())};
}

}  // namespace dexspec::support
