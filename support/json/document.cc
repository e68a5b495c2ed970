#include "support/json/document.h"

#include <simdjson.h>

#include "support/json/diagnose.h"
#include "support/json/node.h"
#include "support/json/numbers.h"
#include "support/json/text.h"
#include "support/limits.h"
#include "support/text/spelling.h"

namespace dexspec::support {
namespace {

Node node_of(Json json) { return JsonAccess::node(json); }

bool holds_double(const std::uint64_t* words) {
  const std::size_t size = words[0] << 8 >> 8;
  for (std::size_t position = 1; position < size; ++position) {
    const auto tag = static_cast<char>(words[position] >> 56);
    if (tag == 'd') return true;
    if (tag == 'l' || tag == 'u') ++position;
  }
  return false;
}

std::size_t end_of_string(std::string_view text, std::size_t opening) {
  std::size_t position = opening + 1;
  while (position < text.size() && text[position] != '"') {
    position += text[position] == '\\' ? 2 : 1;
  }
  return std::min(position + 1, text.size());
}

/// The parser would round a fraction and refuse a long integer. So each such number moves to
/// `numbers`, and `INDEX.0` takes its place.
std::string set_numbers_aside(std::string_view text, std::vector<std::string>& numbers) {
  constexpr std::size_t digits_that_fit = 18;
  constexpr std::size_t most_numbers = largest_decoded_line / 4 / sizeof(std::string);
  std::string rewritten;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
    const bool at_number = text[start] == '-' || (text[start] >= '0' && text[start] <= '9');
    if (at_number) {
      end = std::min(text.find_first_not_of("+-.0123456789Ee", start), text.size());
    } else {
      end = text[start] == '"' ? end_of_string(text, start) : start + 1;
    }
    const std::string_view token = text.substr(start, end - start);
    if (at_number && is_json_number(token) &&
        (token.size() > digits_that_fit || token.find_first_of(".Ee") != std::string_view::npos)) {
      if (numbers.size() > std::max(most_numbers, text.size() / 32)) {
        throw InputError{"too many numbers for one line"};
      }
      rewritten.append(std::to_string(numbers.size())).append(".0");
      numbers.emplace_back(token);
    } else {
      rewritten.append(token);
    }
  }
  return rewritten;
}

std::string problem_of_scalar(std::string_view text, simdjson::error_code error) {
  if (error == simdjson::UNCLOSED_STRING) return cut_off().problem();
  if (error == simdjson::UTF8_ERROR) return "this text is not UTF-8; save the file as UTF-8";
  if (error == simdjson::STRING_ERROR) return "not valid JSON: a string has a bad \\ escape";
  if (error == simdjson::UNESCAPED_CHARS) return "not valid JSON: a string has a control character";
  return "not valid JSON: expected a value, found " + quote(abridged(text, 40));
}

}  // namespace

struct JsonDocument::Parser {
  simdjson::dom::parser parser;
  Tape tape;

  simdjson::error_code parse(std::string_view text) {
    if (text.size() > parser.capacity() || parser.capacity() == 0) {
      // With room to spare, so that lines which grow slowly do not each allocate.
      const std::size_t spare = std::min(text.size() / 2, mebibyte) + 64;
      if (const auto error = parser.allocate(text.size() + spare, deepest_nesting + 1)) {
        return error;
      }
    }
    return parser.parse(text.data(), text.size()).error();
  }
};

JsonDocument::JsonDocument() : parser_{std::make_unique<Parser>()} {}
JsonDocument::JsonDocument(JsonDocument&&) noexcept = default;
JsonDocument& JsonDocument::operator=(JsonDocument&&) noexcept = default;
JsonDocument::~JsonDocument() = default;

Json JsonDocument::parse(std::string_view text) {
  if (text.empty()) throw InputError{"expected JSON, found nothing"};
  Tape& tape = parser_->tape;
  const simdjson::dom::document& document = parser_->parser.doc;
  tape.long_numbers.clear();
  tape.text_size = text.size();
  simdjson::error_code error = parser_->parse(text);
  if (error == simdjson::NUMBER_ERROR || (!error && holds_double(document.tape.get()))) {
    error = parser_->parse(set_numbers_aside(text, tape.long_numbers));
  }
  if (error == simdjson::MEMALLOC || error == simdjson::CAPACITY) {
    throw InputError{"too large for the memory that is available"};
  }
  if (error) throw diagnose(text, problem_of_scalar(text, error));
  tape.words = document.tape.get();
  tape.strings = document.string_buf.get();
  return JsonAccess::json({&tape, 1});
}

Json::Kind Json::kind() const { return node_of(*this).kind(); }

bool Json::boolean() const { return node_of(*this).require(Kind::boolean).is_true(); }

std::string Json::text() const {
  const Node node = node_of(*this);
  if (node.kind() == Kind::number) return node.number();
  return std::string{node.require(Kind::string).string()};
}

std::vector<Json> Json::elements() const {
  const Node array = node_of(*this).require(Kind::array);
  std::vector<Json> elements;
  for (const Node element : array) elements.push_back(JsonAccess::json(element));
  return elements;
}

std::vector<std::pair<std::string_view, Json>> Json::members() const {
  std::vector<std::pair<std::string_view, Json>> members;
  for (const auto& [key, value] : Members{node_of(*this).require(Kind::object)}) {
    members.emplace_back(key, JsonAccess::json(value));
  }
  return members;
}

std::optional<Json> Json::find(std::string_view name) const {
  std::optional<Json> found;
  for (const auto& [key, value] : Members{node_of(*this).require(Kind::object)}) {
    if (!spells(key, name)) continue;
    if (found) throw repeated_key(key);
    found = JsonAccess::json(value);
  }
  return found;
}

Json Json::at(std::string_view name) const {
  if (const auto found = find(name)) return *found;
  throw missing_field(name);
}

std::string Json::dump() const { return node_of(*this).dump(); }

}  // namespace dexspec::support
