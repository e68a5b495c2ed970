#include "support/json/stream.h"

#include <utility>

#include "support/json/diagnose.h"
#include "support/json/node.h"
#include "support/json/text.h"
#include "support/limits.h"
#include "support/text/spelling.h"
#include "support/text/utf8.h"

namespace dexspec::support {
namespace {

InputError too_long(const std::string& what) {
  return InputError{what + " is longer than " + std::to_string(longest_line / mebibyte) +
                    " MiB, the limit"};
}

/// Finds the end of a value in text that comes in pieces. It stops early where a quote or a bracket
/// is surely missing, so that one bad line does not swallow the rest of the file.
class ValueEnd {
 public:
  /// How much of `piece` belongs to the value.
  std::size_t see(std::string_view piece) {
    std::size_t size = 0;
    while (!is_found && size < piece.size()) {
      if (in_string_) {
        size += see_string(piece.substr(size));
      } else if (stops_before(piece[size])) {
        is_found = true;
      } else {
        see_outside_string(piece[size++]);
      }
    }
    return size;
  }

  [[nodiscard]] bool is_whole() const { return is_found && depth == 0 && !in_string_; }

  bool is_found = false;
  std::size_t depth = 0;
  std::size_t line_breaks = 0;

 private:
  std::size_t see_string(std::string_view text) {
    if (std::exchange(escaped_, false) && text.front() != '\n') return 1;
    std::size_t size = 0;
    while (size < text.size() && text[size] != '"' && text[size] != '\\' && text[size] != '\n') {
      ++size;
    }
    if (size == text.size()) return size;
    escaped_ = text[size] == '\\';
    in_string_ = text[size] != '"';
    is_found = in_string_ ? !escaped_ : depth == 0;
    return size + 1;
  }

  [[nodiscard]] bool stops_before(char letter) const {
    if (depth == 0) return letter == ',' || letter == '}' || letter == ']' || is_blank(letter);
    return letter == '{' && depth == 1 && on_new_line_ && last_ != ':' && last_ != ',' &&
           last_ != '[';
  }

  void see_outside_string(char letter) {
    if (letter == '\n') {
      ++line_breaks;
      on_new_line_ = true;
    }
    if (is_blank(letter)) return;
    last_ = letter;
    on_new_line_ = false;
    in_string_ = letter == '"';
    if (letter == '{' || letter == '[') ++depth;
    if (letter == '}' || letter == ']') is_found = --depth == 0;
  }

  char last_ = '\0';
  bool on_new_line_ = false;
  bool in_string_ = false;
  bool escaped_ = false;
};

}  // namespace

bool JsonStream::extend() {
  if (has_ended_) return false;
  const std::string_view piece = file_->read();
  parsed_ = {};
  rest_ = buffer_.erase(0, buffer_.size() - rest_.size()).append(piece);
  bytes_read_ += piece.size();
  has_ended_ = piece.empty();
  return !has_ended_;
}

char JsonStream::peek() {
  for (std::size_t skipped = 0; !rest_.empty() || extend(); ++skipped) {
    if (skipped > longest_line) throw too_long("the blank space here");
    const char letter = rest_.front();
    if (is_blank(letter)) {
      if (letter == '\n') ++line_;
      rest_.remove_prefix(1);
    } else if (file_ && rest_.starts_with(byte_order_mark)) {
      rest_.remove_prefix(byte_order_mark.size());
    } else if (!byte_order_mark.starts_with(rest_) || !extend()) {
      return letter == '\0' ? '?' : letter;
    }
  }
  return '\0';
}

bool JsonStream::take(char letter) {
  if (peek() != letter) return false;
  rest_.remove_prefix(1);
  return true;
}

std::string JsonStream::excerpt() const {
  return quote(abridged(rest_.substr(0, rest_.find_first_of("\r\n")), 40));
}

void JsonStream::fail(const std::string& problem) {
  throw peek() == '\0' ? cut_off() : InputError{problem + ", found " + excerpt()};
}

void JsonStream::expect(char letter, std::string_view what) {
  if (!take(letter)) fail("not valid JSON: expected " + std::string{what});
}

/// False for `null`, and for an object or an array that is empty.
bool JsonStream::open(char bracket, std::string_view what) {
  if (peek() == 'n') return !parse().is_null();
  if (!take(bracket)) fail("expected " + std::string{what});
  return !take(bracket == '{' ? '}' : ']');
}

void JsonStream::members(const std::function<void(std::string_view key)>& visit) {
  constexpr std::size_t longest_key = 300;
  if (!open('{', "an object")) return;
  do {
    if (peek() != '"') expect('"', "a field's name in double quotes");
    const std::string key = abridged(parse().text(), longest_key);
    expect(':', "a colon");
    visit(key);
  } while (take(','));
  expect('}', ", or }");
}

void JsonStream::elements(const std::function<void()>& visit) {
  if (!open('[', "a list")) return;
  std::size_t index = 0;
  do {
    peek();  // So that `line` is the element's.
    within(index++, visit);
  } while (take(','));
  expect(']', ", or ]");
}

void JsonStream::reach_value() {
  constexpr std::string_view no_starts{",:]}\0", 5};
  if (no_starts.find(peek()) != std::string_view::npos) expect('"', "a value");
}

Json JsonStream::consume(std::size_t size, std::size_t line_breaks) {
  const Json json = document_.parse(rest_.substr(0, size));
  parsed_ = rest_.substr(0, size);
  parsed_line_ = line_;
  rest_.remove_prefix(size);
  line_ += line_breaks;
  return json;
}

Json JsonStream::parse() {
  reach_value();
  ValueEnd end;
  std::size_t size = 0;
  do {
    size += end.see(rest_.substr(size));
    if (end.depth > deepest_nesting) break;
    if (size > longest_line) throw too_long(end.line_breaks == 0 ? "this line" : "this value");
  } while (!end.is_found && extend());
  try {
    return consume(size, end.line_breaks);
  } catch (const SyntaxError& error) {
    line_ += error.line_breaks;
    throw;
  }
}

void JsonStream::parse(const std::function<void(Json value)>& use) {
  const Json json = parse();
  try {
    use(json);
  } catch (const InputError& error) {
    line_ = line_of(error.field());
    throw;
  }
}

std::optional<Json> JsonStream::parse_line() {
  std::size_t end = rest_.find('\n');
  while (end == std::string_view::npos && rest_.size() <= longest_line) {
    const std::size_t searched = rest_.size();
    end = extend() ? rest_.find('\n', searched) : searched;
  }
  if (end > longest_line || !without_last_blanks(rest_.substr(0, end)).ends_with('}')) return {};
  try {
    return consume(end, 0);
  } catch (const SyntaxError&) {
    return std::nullopt;
  }
}

void JsonStream::skip() {
  reach_value();
  ValueEnd end;
  do {
    rest_.remove_prefix(end.see(rest_));
    line_ += std::exchange(end.line_breaks, 0);
  } while (!end.is_found && extend());
  if (!end.is_whole()) throw cut_off();
}

std::size_t JsonStream::line_of(std::string_view field) const {
  return parsed_line_ + line_breaks_before(parsed_, field);
}

}  // namespace dexspec::support
