#include "support/json/file.h"

#include "support/json/stream.h"

namespace dexspec::support {

struct JsonFile::Stream {
  /// Where the reading stands with respect to an array around the objects.
  enum class Place : std::uint8_t { start, no_array, in_array, after_element, after_array };

  std::string name;
  JsonStream json;
  Place place = Place::start;
  bool object_per_line = true;
  std::size_t object_line = 0;

  /// Moves to the next object's opening brace, past the punctuation of an array. False at the end.
  bool reach_object() {
    if (place == Place::start) place = json.take('[') ? Place::in_array : Place::no_array;
    if (place == Place::after_element && json.take(',')) place = Place::in_array;
    const bool is_array_open = place == Place::in_array || place == Place::after_element;
    if (is_array_open && json.take(']')) place = Place::after_array;
    const char letter = json.peek();
    if (letter == '\0') {
      if (place == Place::no_array || place == Place::after_array) return false;
      throw InputError{"cut off: the list of objects has no closing ]"};
    }
    if (place == Place::after_array) throw unexpected("nothing more");
    if (place == Place::after_element) throw unexpected(", or ]");
    if (letter == '#' || letter == '/') throw unexpected("a JSON object", "; JSON has no comments");
    if (letter != '{') throw unexpected("a JSON object");
    if (place == Place::in_array) place = Place::after_element;
    return true;
  }

  [[nodiscard]] InputError unexpected(const std::string& wanted, const char* hint = "") const {
    return InputError{"expected " + wanted + ", found " + json.excerpt() + hint};
  }

  std::optional<Json> next() {
    if (!reach_object()) return std::nullopt;
    object_line = json.line();
    if (object_per_line && place == Place::no_array) {
      if (const auto object = json.parse_line()) return object;
      object_per_line = false;
    }
    return json.parse();
  }
};

JsonFile::JsonFile(const std::string& path) {
  const std::string name = path == "-" ? "<stdin>" : path;
  try {
    stream_.reset(new Stream{name, JsonStream{open_file(path)}});
  } catch (InputError& error) {
    throw error.at(name);
  }
}

JsonFile::JsonFile(const Memory& memory) {
  try {
    stream_.reset(new Stream{memory.name, JsonStream{open_memory(memory.bytes)}});
  } catch (InputError& error) {
    throw error.at(memory.name);
  }
}

JsonFile::JsonFile(JsonFile&&) noexcept = default;
JsonFile::~JsonFile() = default;

std::optional<Json> JsonFile::next() {
  try {
    return stream_->next();
  } catch (InputError& error) {
    throw error.at(name(), stream_->json.line());
  }
}

const std::string& JsonFile::name() const { return stream_->name; }
std::size_t JsonFile::line() const { return stream_->object_line; }

InputError& JsonFile::locate(InputError& error) const {
  if (!error.file().empty()) return error;
  return error.at(name(), stream_->json.line_of(error.field()));
}

}  // namespace dexspec::support
