#include "trace/codec/scalars.h"

#include <algorithm>
#include <bit>
#include <charconv>

#include "support/limits.h"
#include "support/text/time.h"

namespace dexspec::trace {
namespace {

constexpr std::string_view base64_digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Each character's value, or -1. Proto-JSON takes the URL-safe digits too.
constexpr std::array<std::int8_t, 256> base64_values = [] {
  std::array<std::int8_t, 256> values{};
  for (std::size_t code = 0; code < values.size(); ++code) {
    values[code] = static_cast<std::int8_t>(base64_digits.find(static_cast<char>(code)));
  }
  values['-'] = values['+'];
  values['_'] = values['/'];
  return values;
}();

std::string_view without_padding(std::string_view text) {
  if (text.size() % 4 == 0 && text.ends_with('=')) text.remove_suffix(text.ends_with("==") ? 2 : 1);
  return text;
}

/// Spare bits must be zero: otherwise a changed last digit could give the same bytes.
bool decode_base64(std::string_view digits, std::uint8_t* out) {
  const auto value = [&](std::size_t index) -> std::int32_t {
    return index < digits.size() ? base64_values[static_cast<std::uint8_t>(digits[index])] : 0;
  };
  for (std::size_t index = 0; index < digits.size(); index += 4) {
    const std::int32_t group =
        value(index) << 18 | value(index + 1) << 12 | value(index + 2) << 6 | value(index + 3);
    const std::size_t bytes = std::min<std::size_t>(digits.size() - index - 1, 3);
    if (group < 0 || bytes == 0 || (group & (0xffffff >> (8 * bytes))) != 0) return false;
    for (std::size_t byte = 0; byte < bytes; ++byte) {
      *out++ = static_cast<std::uint8_t>(group >> (16 - 8 * byte));
    }
  }
  return true;
}

std::string encode_base64(std::span<const std::uint8_t> bytes) {
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t digit = 0; digit * 6 < bytes.size() * 8; ++digit) {
    const std::size_t first = digit * 6 / 8;
    const unsigned pair = bytes[first] << 8 | (first + 1 < bytes.size() ? bytes[first + 1] : 0);
    text[digit] = base64_digits[pair >> (10 - digit * 6 % 8) & 63];
  }
  return text;
}

template <class Bytes>
std::optional<Bytes> read_bytes(std::string_view text) {
  const std::string_view digits = without_padding(text);
  Bytes bytes;
  if (digits.size() * 3 / 4 != bytes.size() || !decode_base64(digits, bytes.data())) return {};
  return bytes;
}

std::optional<Blob> read_blob(std::string_view text) {
  const std::string_view digits = without_padding(text);
  Blob blob{std::string(digits.size() * 3 / 4, '\0')};
  if (!decode_base64(digits, reinterpret_cast<std::uint8_t*>(blob.bytes.data()))) return {};
  return blob;
}

std::string write_blob(const Blob& blob) {
  return encode_base64(
      {reinterpret_cast<const std::uint8_t*>(blob.bytes.data()), blob.bytes.size()});
}

template <class Whole>
std::optional<Whole> read_whole(std::string_view text) {
  Whole whole = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), whole);
  if (error != std::errc{} || end != text.data() + text.size() || text.size() > longest_number) {
    return std::nullopt;
  }
  return whole;
}

/// The empty string is how protobuf's own JSON shows a number that is unset.
template <class Number, std::optional<Number> (*parse)(std::string_view)>
std::optional<Number> read_amount(std::string_view text) {
  if (text.empty()) return Number::unset();
  return text.size() > longest_number ? std::nullopt : parse(text);
}

/// Eight digits at once: neighbours are joined into pairs, then fours, then all eight.
std::optional<std::uint64_t> eight_digits(const char* text) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  word ^= 0x3030303030303030;
  if ((((word + 0x7676767676767676) | word) & 0x8080808080808080) != 0) return std::nullopt;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return (word * 10'000 + (word >> 32)) & 0xffffffff;
}

/// Most of a recording is decimals with all 18 places and a modest size, so these get a short cut.
std::optional<Decimal> read_decimal(std::string_view text) {
  constexpr std::size_t places = 18;
  constexpr std::uint64_t eight_zeros = 100'000'000;
  const std::size_t point = text.size() - places - 1;
  if (text.size() > places + 1 && text[point] == '.') {
    const auto whole = read_whole<std::uint64_t>(text.substr(0, point));
    const auto first = read_whole<std::uint64_t>(text.substr(point + 1, 2));
    const auto middle = eight_digits(&text[point + 3]);
    const auto last = eight_digits(&text[point + 11]);
    if (whole && first && middle && last) {
      const auto scaled =
          (static_cast<unsigned __int128>(*whole) * 100 + *first) * (eight_zeros * eight_zeros) +
          (*middle * eight_zeros + *last);
      return Decimal{
          Sign::plus,
          {static_cast<std::uint64_t>(scaled), static_cast<std::uint64_t>(scaled >> 64)}};
    }
  }
  return read_amount<Decimal, parse_decimal>(text);
}

std::optional<Address> read_address(std::string_view text) {
  return text.empty() ? Address{} : parse_address(text);
}

std::string write_address(const Address& address) {
  return address.bytes.empty() ? "" : to_string(address);
}

std::optional<bool> read_boolean(std::string_view text) { return text == "true"; }
std::string write_boolean(bool value) { return value ? "true" : "false"; }
std::string write_hex(const Bytes32& bytes) { return "0x" + to_hex(bytes); }

template <class Number>
std::string write_number(const Number& number) {
  using std::to_string;
  return to_string(number);
}

template <class Value, auto read, auto write>
constexpr ScalarShape scalar(Token token, std::string_view description, std::string_view pattern) {
  return {
      {Form::scalar},
      token,
      description,
      pattern,
      [](std::string_view text, void* value) {
        auto parsed = read(text);
        if (!parsed) return false;
        *static_cast<Value*>(value) = *std::move(parsed);
        return true;
      },
      [](std::string_view text, const void* value) {
        return read(text) == *static_cast<const Value*>(value);
      },
      [](const void* value, std::string& out) { out += write(*static_cast<const Value*>(value)); }};
}

template <class Whole>
constexpr ScalarShape whole(std::string_view description) {
  return scalar<Whole, read_whole<Whole>, write_number<Whole>>(
      sizeof(Whole) == 4 ? Token::narrow : Token::wide, description,
      std::is_signed_v<Whole> ? "^-?[0-9]+$" : "^[0-9]+$");
}

}  // namespace

constinit const ScalarShape text_shape{
    {Form::scalar},
    Token::text,
    "a string",
    "",
    [](std::string_view text, void* value) {
      static_cast<std::string*>(value)->assign(text);
      return true;
    },
    [](std::string_view text, const void* value) {
      return text == *static_cast<const std::string*>(value);
    },
    [](const void* value, std::string& out) { out += *static_cast<const std::string*>(value); }};

constinit const ScalarShape boolean_shape =
    scalar<bool, read_boolean, write_boolean>(Token::boolean, "true or false", "");
constinit const ScalarShape int32_shape = whole<std::int32_t>("a whole number of 32 bits");
constinit const ScalarShape uint32_shape =
    whole<std::uint32_t>("a whole number from 0 to 4294967295");
constinit const ScalarShape int64_shape = whole<std::int64_t>("a whole number of 64 bits");
constinit const ScalarShape uint64_shape =
    whole<std::uint64_t>("a whole number from 0 to 18446744073709551615");
constinit const ScalarShape integer_shape =
    scalar<Integer, read_amount<Integer, parse_integer>, write_number<Integer>>(
        Token::integer, "a whole number below 2^256, such as \"1000000\"", "^(-?[0-9]+)?$");
constinit const ScalarShape decimal_shape = scalar<Decimal, read_decimal, write_number<Decimal>>(
    Token::decimal, "a decimal below 2^256 with at most 18 places, such as \"1234.5\"",
    "^(-?[0-9]+(\\.[0-9]{1,18})?)?$");
constinit const ScalarShape address_shape = scalar<Address, read_address, write_address>(
    Token::word, "an inj1... address with a correct checksum", "^(inj1[0-9a-z]+|INJ1[0-9A-Z]+)?$");
constinit const ScalarShape time_shape = scalar<Time, parse_time, format_time>(
    Token::word, "a time with its zone, from 1970 to 2261, such as \"2024-01-01T00:00:00Z\"",
    "^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt ][0-9:]{8}(\\.[0-9]+)?([Zz]|[+-][0-9:]{2,5})$");
constinit const ScalarShape duration_shape = scalar<Duration, parse_duration, format_duration>(
    Token::word, "a duration in seconds, such as \"60s\"", "^-?[0-9]+(\\.[0-9]+)?s$");
constinit const ScalarShape blob_shape =
    scalar<Blob, read_blob, write_blob>(Token::word, "base64", "^[A-Za-z0-9+/_-]*={0,2}$");
constinit const ScalarShape bytes20_shape = scalar<Bytes20, read_bytes<Bytes20>, encode_base64>(
    Token::word, "20 bytes in base64", "^[A-Za-z0-9+/_-]{27}=?$");
constinit const ScalarShape bytes32_shape = scalar<Bytes32, read_bytes<Bytes32>, encode_base64>(
    Token::word, "32 bytes in base64", "^[A-Za-z0-9+/_-]{43}=?$");
constinit const ScalarShape hex32_shape = scalar<Bytes32, parse_hex32, write_hex>(
    Token::word, "0x and 64 hex digits", "^(0x)?[0-9A-Fa-f]{64}$");

bool is_unset(const ScalarShape& shape, const void* value) {
  if (shape.token == Token::decimal) return !static_cast<const Decimal*>(value)->is_set();
  return shape.token == Token::integer && !static_cast<const Integer*>(value)->is_set();
}

void make_unset(const ScalarShape& shape, void* value) {
  if (shape.token == Token::decimal) *static_cast<Decimal*>(value) = Decimal::unset();
  if (shape.token == Token::integer) *static_cast<Integer*>(value) = Integer::unset();
}

std::optional<std::int32_t> parse_enum(std::string_view text,
                                       std::span<const std::string_view> names, bool open) {
  const auto name = std::ranges::find(names, text);
  if (name != names.end()) return static_cast<std::int32_t>(name - names.begin());
  return open ? read_whole<std::int32_t>(text) : std::nullopt;
}

void print_enum(std::int32_t value, std::span<const std::string_view> names, std::string& out) {
  const bool has_name = value >= 0 && static_cast<std::size_t>(value) < names.size();
  // The node's own enum lacks this status, so only its number can be sent to a node.
  if (has_name && names[value] != "Suspended") {
    out += names[value];
  } else {
    out += std::to_string(value);
  }
}

}  // namespace dexspec::trace
