// Builds compact JSON text, for `--json` output and other small documents.
#pragma once

#include <concepts>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace dexspec::support {

/// Whether JSON takes `letter` for white space.
inline bool is_blank(char letter) {
  return letter == ' ' || letter == '\n' || letter == '\r' || letter == '\t';
}

/// `text` as a JSON string, quotes included.
std::string quote(std::string_view text);
void append_quoted(std::string& out, std::string_view text);

/// Elements that are JSON text already, as an array.
std::string json_array(std::span<const std::string> elements);

/// Texts as an array of strings.
template <class Texts>
std::string json_texts(const Texts& texts) {
  std::vector<std::string> quoted;
  for (const auto& text : texts) quoted.push_back(quote(text));
  return json_array(quoted);
}

/// `JsonObject{}.text("status", "passed").number("blocks", 3).str()`
class JsonObject {
 public:
  JsonObject& text(std::string_view name, std::string_view value);
  JsonObject& number(std::string_view name, std::integral auto value) {
    return raw(name, std::to_string(value));
  }
  JsonObject& boolean(std::string_view name, bool value);
  /// `json` is JSON text already.
  JsonObject& raw(std::string_view name, std::string_view json);
  [[nodiscard]] std::string str() const { return '{' + members_ + '}'; }

 private:
  std::string members_;
};

}  // namespace dexspec::support
