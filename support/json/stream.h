// Walks JSON text that is too large, or too faulty, to parse whole. The caller steps into objects
// and arrays, and has each small value parsed or passed over.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "support/files/byte_stream.h"
#include "support/input_error.h"
#include "support/json/document.h"

namespace dexspec::support {

/// Every failure is an `InputError`, whose field is the path from the value that was being read.
class JsonStream {
 public:
  explicit JsonStream(std::unique_ptr<ByteStream> file) : file_{std::move(file)} {}
  explicit JsonStream(std::string_view text) : rest_{text} {}
  JsonStream(JsonStream&&) = delete;

  /// The next character that is not blank, or 0 at the end.
  char peek();
  /// Moves past `letter` if it comes next.
  bool take(char letter);
  /// The text that comes next, quoted for an error message.
  [[nodiscard]] std::string excerpt() const;

  /// `visit` must consume the member's value. `null` has no members.
  void members(const std::function<void(std::string_view key)>& visit);
  /// `visit` must consume the element. `null` has no elements.
  void elements(const std::function<void()>& visit);
  /// The next value, valid until the stream is used again.
  Json parse();
  /// As `parse`, but an error from `use` moves `line` to its field.
  void parse(const std::function<void(Json value)>& use);
  /// A faster `parse` for an object that fills the rest of the line; nothing if there is none.
  std::optional<Json> parse_line();
  /// Passes over the next value, and checks no more than that its brackets close.
  void skip();

  /// The line that the reading has reached, or that of the last error.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// The line of a field of the value that was parsed last.
  [[nodiscard]] std::size_t line_of(std::string_view field) const;
  [[nodiscard]] std::size_t bytes_read() const { return bytes_read_; }

 private:
  /// Makes `rest_` longer, unless the file has ended.
  bool extend();
  [[noreturn]] void fail(const std::string& problem);
  void expect(char letter, std::string_view what);
  bool open(char bracket, std::string_view what);
  void reach_value();
  Json consume(std::size_t size, std::size_t line_breaks);

  std::unique_ptr<ByteStream> file_;
  bool has_ended_ = !file_;
  std::string buffer_;
  std::string_view rest_;  ///< What has been read and not yet consumed.
  std::size_t line_ = 1;
  std::size_t bytes_read_ = 0;
  JsonDocument document_;
  std::string_view parsed_;
  std::size_t parsed_line_ = 0;
};

}  // namespace dexspec::support
