// Walks one JSON document that is too large for memory. The caller steps into the large objects
// and arrays, and has each small value parsed or passed over.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "support/files/byte_stream.h"
#include "support/json/document.h"

namespace dexspec::support {

/// Every failure is an `InputError`, whose field is the path from the value that was being read.
class JsonStream {
 public:
  explicit JsonStream(std::unique_ptr<ByteStream> bytes) : bytes_{std::move(bytes)} {}

  /// The first character of the next value, or 0 at the end of the file.
  char peek();

  /// `visit` must consume the member's value. A repeated key is an error; `null` has no members.
  void members(const std::function<void(std::string_view key)>& visit);
  /// `visit` must consume the element. `null` has no elements.
  void elements(const std::function<void()>& visit);
  /// Parses the next value whole. The view is valid during `use`.
  void parse(const std::function<void(Json value)>& use);
  /// Passes over the next value, and checks no more than that its brackets close.
  void skip();

  /// The line that the reading has reached, or that of the field in the last error.
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::size_t bytes_read() const { return bytes_read_; }

 private:
  bool refill();
  bool take(char letter);
  void expect(char letter, std::string_view what);
  bool open(char bracket, std::string_view what);
  /// Moves past one value, and appends its text to `text` unless that is null.
  void scan(std::string* text);

  std::unique_ptr<ByteStream> bytes_;
  std::string_view rest_;
  std::size_t line_ = 1;
  std::size_t bytes_read_ = 0;
  std::string text_;
  JsonDocument document_;
};

}  // namespace dexspec::support
