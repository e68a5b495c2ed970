#include "support/json/file.h"

#include <algorithm>
#include <utility>

#include "support/files/byte_stream.h"
#include "support/json/diagnose.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/utf8.h"

namespace dexspec::support {
namespace {

/// Finds the end of an object by its brackets. It stops early where the text is surely malformed,
/// so that one bad line does not swallow the rest of the file.
class ObjectEnd {
 public:
  enum class Verdict : std::uint8_t { goes_on, ends_with_this, ended_before_this };

  Verdict see(char letter) {
    if (in_string_) {
      in_string_ = escaped_ || letter != '"';
      escaped_ = !escaped_ && letter == '\\';
      return letter == '\n' ? Verdict::ended_before_this : Verdict::goes_on;
    }
    if (is_blank(letter)) {
      new_line_ = new_line_ || letter == '\n';
      return Verdict::goes_on;
    }
    if (letter == '{' && new_line_ && last_ != ':' && last_ != '[' && last_ != ',' && depth_ == 1) {
      return Verdict::ended_before_this;
    }
    last_ = letter;
    new_line_ = false;
    in_string_ = letter == '"';
    if (letter == '{' || letter == '[') ++depth_;
    if (letter == '}' || letter == ']') --depth_;
    return depth_ == 0 || depth_ > deepest_nesting ? Verdict::ends_with_this : Verdict::goes_on;
  }

 private:
  std::size_t depth_ = 0;
  char last_ = '\0';
  bool new_line_ = false;
  bool in_string_ = false;
  bool escaped_ = false;
};

}  // namespace

struct JsonFile::Stream {
  /// Where the reading stands with respect to an array around the objects.
  enum class Place : std::uint8_t { start, no_array, in_array, after_element, after_array };

  std::string name;
  std::unique_ptr<ByteStream> bytes;
  JsonDocument document;
  std::string buffer;
  std::size_t used = 0;  ///< How much of the buffer lies behind.
  bool ended = false;
  std::size_t line = 1;
  Place place = Place::start;
  bool object_per_line = true;
  std::string_view object;  ///< The text of the last one.
  std::size_t object_line = 0;

  [[nodiscard]] std::string_view rest() const { return std::string_view{buffer}.substr(used); }

  /// Makes `rest` longer, unless the file has ended.
  bool extend() {
    if (ended) return false;
    const std::string_view piece = bytes->read();
    buffer.erase(0, std::exchange(used, 0));
    buffer.append(piece);
    ended = piece.empty();
    return !ended;
  }

  static InputError too_long(const std::string& what) {
    return InputError{what + " is longer than " + std::to_string(longest_line / mebibyte) +
                      " MiB, the limit"};
  }

  /// The next character that counts, if there is one.
  std::optional<char> peek() {
    for (std::size_t skipped = 0; skipped <= longest_line; ++skipped) {
      if (used == buffer.size() && !extend()) return std::nullopt;
      const char letter = buffer[used];
      if (is_blank(letter)) {
        line += letter == '\n' ? 1 : 0;
        ++used;
        continue;
      }
      if (letter != byte_order_mark.front()) return letter;
      while (rest().size() < byte_order_mark.size() && extend()) {
      }
      if (!rest().starts_with(byte_order_mark)) return letter;
      used += byte_order_mark.size();
    }
    throw too_long("the blank space here");
  }

  /// Moves to the next object's opening brace, past the punctuation of an array. False at the end.
  bool reach_object() {
    while (const auto letter = peek()) {
      if (*letter == '{' && place != Place::after_element && place != Place::after_array) {
        place = place == Place::in_array ? Place::after_element : Place::no_array;
        return true;
      }
      if (*letter == '[' && place == Place::start) {
        place = Place::in_array;
        object_per_line = false;
      } else if (*letter == ',' && place == Place::after_element) {
        place = Place::in_array;
      } else if (*letter == ']' && (place == Place::in_array || place == Place::after_element)) {
        place = Place::after_array;
      } else {
        throw unexpected_text();
      }
      ++used;
    }
    if (place == Place::in_array || place == Place::after_element) {
      throw InputError{"cut off: the list of objects has no closing ]"};
    }
    return false;
  }

  [[nodiscard]] InputError unexpected_text() const {
    const std::string found = quote(abridged(rest().substr(0, rest().find_first_of("\r\n")), 40));
    if (place == Place::after_array) return InputError{"expected nothing more, found " + found};
    if (place == Place::after_element) return InputError{"expected , or ], found " + found};
    const bool is_comment = rest().starts_with('#') || rest().starts_with('/');
    return InputError{"expected a JSON object, found " + found +
                      (is_comment ? "; JSON has no comments" : "")};
  }

  /// The usual case, and the fast one: the rest of the line is one object.
  std::optional<Json> take_line() {
    std::size_t searched = 0;
    std::size_t end = 0;
    while ((end = rest().find('\n', searched)) == std::string_view::npos) {
      searched = rest().size();
      if (searched > longest_line) return std::nullopt;
      if (!extend()) break;
    }
    object = rest().substr(0, end);
    while (is_blank(object.back())) object.remove_suffix(1);
    if (object.back() != '}' || object.size() > longest_line) return std::nullopt;
    try {
      const Json json = document.parse(object);
      used += object.size();
      return json;
    } catch (const SyntaxError&) {
      return std::nullopt;
    }
  }

  Json take_by_brackets() {
    ObjectEnd end;
    std::size_t size = 0;
    auto verdict = ObjectEnd::Verdict::goes_on;
    while (verdict == ObjectEnd::Verdict::goes_on && (used + size < buffer.size() || extend())) {
      verdict = end.see(buffer[used + size]);
      if (verdict != ObjectEnd::Verdict::ended_before_this) ++size;
      if (size > longest_line) throw too_long("this line");
    }
    object = rest().substr(0, size);
    while (is_blank(object.back())) object.remove_suffix(1);
    const Json json = document.parse(object);
    used += object.size();
    line += std::ranges::count(object, '\n');
    return json;
  }

  std::optional<Json> next() {
    object = {};
    if (!reach_object()) return std::nullopt;
    object_line = line;
    if (object_per_line) {
      if (const auto json = take_line()) return json;
      object_per_line = false;
    }
    return take_by_brackets();
  }
};

JsonFile::JsonFile(const std::string& path)
    : stream_{new Stream{.name = path == "-" ? "<stdin>" : path}} {
  try {
    stream_->bytes = open_file(path);
  } catch (InputError& error) {
    throw error.at(name());
  }
}

JsonFile::JsonFile(const Memory& memory) : stream_{new Stream{.name = memory.name}} {
  try {
    stream_->bytes = open_memory(memory.bytes);
  } catch (InputError& error) {
    throw error.at(name());
  }
}

JsonFile::JsonFile(JsonFile&&) noexcept = default;
JsonFile::~JsonFile() = default;

std::optional<Json> JsonFile::next() {
  try {
    return stream_->next();
  } catch (SyntaxError& error) {
    throw error.at(name(), stream_->line + error.line_breaks);
  } catch (InputError& error) {
    throw error.at(name(), stream_->line);
  }
}

const std::string& JsonFile::name() const { return stream_->name; }
std::size_t JsonFile::line() const { return stream_->object_line; }

InputError& JsonFile::locate(InputError& error) const {
  if (!error.file().empty()) return error;
  return error.at(name(), line() + line_breaks_before(stream_->object, error.field()));
}

}  // namespace dexspec::support
