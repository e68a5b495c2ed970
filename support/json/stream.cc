#include "support/json/stream.h"

#include <set>
#include <utility>

#include "support/json/diagnose.h"
#include "support/json/node.h"
#include "support/json/text.h"
#include "support/limits.h"
#include "support/text/spelling.h"
#include "support/text/utf8.h"

namespace dexspec::support {
namespace {

/// No object that is read member by member has nearly so many.
constexpr std::size_t most_members = 1000;
constexpr std::size_t longest_key = 1000;

InputError cut_off() { return InputError{"cut off: the file ends here"}; }

/// Finds the end of a value in its text, which comes in pieces.
class ValueEnd {
 public:
  /// How much of `piece` belongs to the value.
  std::size_t see(std::string_view piece) {
    for (std::size_t index = 0; index < piece.size(); ++index) {
      const char letter = piece[index];
      if (in_string_) {
        if (letter == '\n') throw InputError{"a string has no closing quote"};
        in_string_ = escaped_ || letter != '"';
        escaped_ = !escaped_ && letter == '\\';
        if (!in_string_ && depth_ == 0) return end_at(index + 1);
      } else if (letter == '"') {
        in_string_ = true;
      } else if (letter == '{' || letter == '[') {
        ++depth_;
      } else if (letter == '}' || letter == ']') {
        if (depth_ == 0) return end_at(index);
        if (--depth_ == 0) return end_at(index + 1);
      } else if (depth_ == 0 && (letter == ',' || is_blank(letter))) {
        return end_at(index);
      } else if (letter == '\n') {
        ++line_breaks;
      }
    }
    return piece.size();
  }

  bool is_found = false;
  std::size_t line_breaks = 0;

 private:
  std::size_t end_at(std::size_t index) {
    is_found = true;
    return index;
  }

  std::size_t depth_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
};

}  // namespace

bool JsonStream::refill() {
  if (!rest_.empty()) return true;
  if (!bytes_) return false;
  rest_ = bytes_->read();
  bytes_read_ += rest_.size();
  if (rest_.empty()) bytes_.reset();
  return !rest_.empty();
}

char JsonStream::peek() {
  for (std::size_t skipped = 0; refill(); ++skipped) {
    if (skipped > longest_line) throw InputError{"the blank space here is longer than the limit"};
    if (line_ == 1 && rest_.starts_with(byte_order_mark)) {
      rest_.remove_prefix(byte_order_mark.size());
      continue;
    }
    if (!is_blank(rest_.front())) return rest_.front() == '\0' ? '?' : rest_.front();
    if (rest_.front() == '\n') ++line_;
    rest_.remove_prefix(1);
  }
  return '\0';
}

bool JsonStream::take(char letter) {
  if (peek() != letter) return false;
  rest_.remove_prefix(1);
  return true;
}

void JsonStream::expect(char letter, std::string_view what) {
  if (take(letter)) return;
  if (peek() == '\0') throw cut_off();
  const std::string found = abridged(rest_.substr(0, rest_.find_first_of("\r\n")), 40);
  throw InputError{"expected " + std::string{what} + ", found " + quote(found)};
}

/// False for `null`, and for an object or an array that is empty.
bool JsonStream::open(char bracket, std::string_view what) {
  if (peek() == 'n') {
    parse([](Json) {});
    return false;
  }
  expect(bracket, what);
  return !take(bracket == '{' ? '}' : ']');
}

void JsonStream::members(const std::function<void(std::string_view key)>& visit) {
  if (!open('{', "an object")) return;
  std::set<std::string> seen;
  do {
    if (peek() != '"') expect('"', "a field's name");
    std::string key;
    parse([&](Json name) { key = abridged(name.text(), longest_key); });
    if (!seen.insert(key).second) throw repeated_key(key);
    if (seen.size() > most_members) throw InputError{"this object has too many fields"};
    expect(':', "a colon");
    visit(key);
  } while (take(','));
  expect('}', ", or }");
}

void JsonStream::elements(const std::function<void()>& visit) {
  if (!open('[', "a list")) return;
  std::size_t index = 0;
  do {
    within(index++, visit);
  } while (take(','));
  expect(']', ", or ]");
}

void JsonStream::scan(std::string* text) {
  if (std::string_view{",]}:"}.find(peek()) != std::string_view::npos) expect('"', "a value");
  ValueEnd end;
  while (!end.is_found) {
    if (!refill()) throw cut_off();
    std::size_t size = 0;
    try {
      size = end.see(rest_);
    } catch (const InputError&) {
      line_ += end.line_breaks;
      throw;
    }
    line_ += std::exchange(end.line_breaks, 0);
    if (text) text->append(rest_.substr(0, size));
    rest_.remove_prefix(size);
    if (text && text->size() > longest_line) {
      throw InputError{"this value is longer than " + std::to_string(longest_line / mebibyte) +
                       " MiB, the limit"};
    }
  }
}

void JsonStream::parse(const std::function<void(Json value)>& use) {
  peek();
  const std::size_t first_line = line_;
  text_.clear();
  scan(&text_);
  try {
    use(document_.parse(text_));
  } catch (const SyntaxError& error) {
    line_ = first_line + error.line_breaks;
    throw;
  } catch (const InputError& error) {
    line_ = first_line + line_breaks_before(text_, error.field());
    throw;
  }
}

void JsonStream::skip() { scan(nullptr); }

}  // namespace dexspec::support
