#include "trace/codec/scalars.h"

#include <absl/strings/escaping.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "support/limits.h"
#include "support/text/time.h"

namespace dexspec::trace {
namespace {

template <class Bytes>
std::string encode_base64(const Bytes& bytes) {
  return absl::Base64Escape({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

/// Proto-JSON takes URL-safe digits, and does without padding. Abseil would also take blanks, and
/// spare bits that are not zero, with which a changed last digit could give the same bytes.
bool decode_base64(std::string_view text, std::string& bytes) {
  if (text.size() % 4 == 0 && text.ends_with('=')) text.remove_suffix(text.ends_with("==") ? 2 : 1);
  if (!absl::Base64Unescape({text.data(), text.size()}, &bytes)) {
    std::string usual{text};
    std::ranges::replace(usual, '-', '+');
    std::ranges::replace(usual, '_', '/');
    if (!absl::Base64Unescape(usual, &bytes)) return false;
  }
  const bool is_all_digits = text.size() == (bytes.size() * 4 + 2) / 3;
  const std::string_view last_digits = bytes.size() % 3 == 1 ? "AQgw" : "AEIMQUYcgkosw048";
  return is_all_digits &&
         (bytes.size() % 3 == 0 || last_digits.find(text.back()) != std::string_view::npos);
}

template <class Bytes>
std::optional<Bytes> read_bytes(std::string_view text) {
  thread_local std::string decoded;  // Kept, or every id would cost an allocation.
  Bytes bytes;
  if (!decode_base64(text, decoded) || decoded.size() != bytes.size()) return std::nullopt;
  std::memcpy(bytes.data(), decoded.data(), bytes.size());
  return bytes;
}

std::optional<Blob> read_blob(std::string_view text) {
  Blob blob;
  if (!decode_base64(text, blob.bytes)) return std::nullopt;
  return blob;
}

std::string write_blob(const Blob& blob) { return encode_base64(blob.bytes); }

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

std::optional<Timestamp> read_timestamp(std::string_view text) {
  const auto time = support::parse_wide_time(text);
  return time ? std::optional{Timestamp{time->first, time->second}} : std::nullopt;
}

std::string write_timestamp(const Timestamp& time) {
  return support::format_wide_time({time.seconds, time.nanos});
}

constexpr std::string_view time_pattern =
    "^[0-9]{4}-[0-9]{2}-[0-9]{2}[Tt ][0-9:]{8}(\\.[0-9]+)?([Zz]|[+-][0-9:]{2,5})$";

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
      [](std::string_view text) {
        const auto parsed = read(text);
        return parsed ? std::optional{write(*parsed)} : std::nullopt;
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
    [](std::string_view text) { return std::optional<std::string>{text}; },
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
    Token::word, "an inj1... address with a correct checksum",
    "^([a-z0-9]+1[0-9a-z]+|[A-Z0-9]+1[0-9A-Z]+)?$");
constinit const ScalarShape time_shape = scalar<Time, parse_time, format_time>(
    Token::word, "a time with its zone, from 1678 to 2261, such as \"2024-01-01T00:00:00Z\"",
    time_pattern);
constinit const ScalarShape timestamp_shape = scalar<Timestamp, read_timestamp, write_timestamp>(
    Token::word, "a time with its zone, such as \"2030-01-01T00:00:00Z\"", time_pattern);
constinit const ScalarShape duration_shape = scalar<Duration, parse_duration, format_duration>(
    Token::word, "a duration in seconds, such as \"60s\"", "^-?[0-9]+(\\.[0-9]+)?s$");
constinit const ScalarShape blob_shape =
    scalar<Blob, read_blob, write_blob>(Token::word, "base64", "^[A-Za-z0-9+/_-]*={0,2}$");
constinit const ScalarShape bytes20_shape =
    scalar<Bytes20, read_bytes<Bytes20>, encode_base64<Bytes20>>(Token::word, "20 bytes in base64",
                                                                 "^[A-Za-z0-9+/_-]{27}=?$");
constinit const ScalarShape bytes32_shape =
    scalar<Bytes32, read_bytes<Bytes32>, encode_base64<Bytes32>>(Token::word, "32 bytes in base64",
                                                                 "^[A-Za-z0-9+/_-]{43}=?$");
constinit const ScalarShape hex32_shape = scalar<Bytes32, parse_hex32, write_hex>(
    Token::word, "0x and 64 hex digits", "^(0x)?[0-9A-Fa-f]{64}$");

std::string description_of(const ScalarShape& shape) {
  const std::string& prefix = dialect().chain.prefix;
  if (&shape != &address_shape || prefix == ChainProfile{}.prefix)
    return std::string{shape.description};
  return "an address that begins with " + prefix + "1 and has a correct checksum";
}

bool is_unset(const ScalarShape& shape, const void* value) {
  if (shape.token == Token::decimal) return !static_cast<const Decimal*>(value)->is_set();
  return shape.token == Token::integer && !static_cast<const Integer*>(value)->is_set();
}

void make_unset(const ScalarShape& shape, void* value) {
  if (shape.token == Token::decimal) *static_cast<Decimal*>(value) = Decimal::unset();
  if (shape.token == Token::integer) *static_cast<Integer*>(value) = Integer::unset();
}

std::optional<std::int32_t> value_named(std::string_view name, const ScalarShape& shape) {
  const auto found = std::ranges::find(shape.names, name == force_paused ? "Suspended" : name);
  if (found == shape.names.end()) return std::nullopt;
  return static_cast<std::int32_t>(found - shape.names.begin());
}

std::optional<std::int32_t> parse_enum(std::string_view text, const ScalarShape& shape, bool open) {
  const auto named = value_named(text, shape);
  return named || !open ? named : read_whole<std::int32_t>(text);
}

void print_enum(std::int32_t value, const ScalarShape& shape, std::string& out) {
  const Release release = dialect().release;
  const bool has_name =
      value >= 0 && value < std::ssize(shape.names) && shape.lifetimes[value].includes(release);
  std::string_view name = has_name ? shape.names[value] : "";
  // No node knows the documents' name for this status.
  if (name == "Suspended") name = release < Release::v1_18 ? "" : force_paused;
  if (name.empty()) {
    out += std::to_string(value);
  } else {
    out += name;
  }
}

}  // namespace dexspec::trace
