// The JSON objects of a file, one after another, however the file was saved.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "support/input_error.h"
#include "support/json/document.h"
#include "support/limits.h"

namespace dexspec::support {

/// Text that stands in for a file, which may be compressed as a file may. It must outlive its use.
struct Memory {
  std::string_view bytes;
  std::string name = "<memory>";
};

/// Takes plain or gzip; UTF-8, UTF-16 or UTF-32; an object a line, pretty-printed objects, or one
/// array of objects. Holds one object in memory at a time. Every failure is an `InputError`.
class JsonFile {
 public:
  /// The path `-` is standard input.
  explicit JsonFile(const std::string& path);
  explicit JsonFile(const Memory& memory);
  JsonFile(JsonFile&& other) noexcept;
  ~JsonFile();

  /// The next object, valid until the next call, or nothing at the end.
  std::optional<Json> next();

  [[nodiscard]] const std::string& name() const;
  /// The line on which the last object began.
  [[nodiscard]] std::size_t line() const;
  /// Gives an error about the last object this file's name and the line of its field.
  InputError& locate(InputError& error) const;

 private:
  struct Stream;
  std::unique_ptr<Stream> stream_;
};

}  // namespace dexspec::support
