// Parsed JSON, with numbers kept exact. The parser itself stays out of this header.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dexspec::support {

/// A view of one value in a `JsonDocument`. Asking for the wrong kind throws `InputError`.
class Json {
 public:
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is_null() const { return kind() == Kind::null; }
  [[nodiscard]] bool boolean() const;
  /// A string's content, or a number as it was written.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::vector<Json> elements() const;
  /// In the order of the text, duplicates included.
  [[nodiscard]] std::vector<std::pair<std::string_view, Json>> members() const;
  /// The member `name`, in snake case or camel case. Throws `InputError` if there are two.
  [[nodiscard]] std::optional<Json> find(std::string_view name) const;
  /// As `find`, but throws `InputError` if there is none.
  [[nodiscard]] Json at(std::string_view name) const;
  /// The value as compact JSON text.
  [[nodiscard]] std::string dump() const;

 private:
  friend struct JsonAccess;
  const void* document_ = nullptr;
  std::size_t position_ = 0;
};

/// Owns parsed text. Reusing one document for many texts reuses its memory.
class JsonDocument {
 public:
  JsonDocument();
  JsonDocument(JsonDocument&& other) noexcept;
  JsonDocument& operator=(JsonDocument&& other) noexcept;
  ~JsonDocument();

  /// The result is valid until the next `parse`. Throws `InputError`.
  Json parse(std::string_view text);

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace dexspec::support
