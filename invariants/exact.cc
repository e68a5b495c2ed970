#include "invariants/exact.h"

#include <boost/multiprecision/cpp_int.hpp>
#include <new>

namespace dexspec::invariants {
namespace {

namespace mp = boost::multiprecision;

// Unbounded, with room for 512 bits before it allocates: enough for a product of three amounts.
using BigInteger = mp::number<mp::cpp_int_backend<512, 0>, mp::et_off>;

constexpr int quotient_places = 36;
constexpr int places_per_word = 18;

constexpr std::uint64_t power_of_ten(int exponent) {
  std::uint64_t power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

void load(BigInteger& value, Sign sign, const Magnitude& magnitude) {
  static_assert(sizeof(mp::limb_type) == sizeof(Magnitude::value_type));
  auto& backend = value.backend();
  backend.resize(magnitude.size(), magnitude.size());
  std::copy(magnitude.begin(), magnitude.end(), backend.limbs());
  backend.normalize();
  backend.sign(sign == Sign::minus);
}

}  // namespace

struct Exact::Digits {
  BigInteger value;
};

Exact::Digits& Exact::digits() {
  static_assert(sizeof(Digits) <= sizeof(storage_) && alignof(Digits) <= alignof(Exact));
  return *std::launder(reinterpret_cast<Digits*>(storage_.data()));
}

const Exact::Digits& Exact::digits() const {
  return *std::launder(reinterpret_cast<const Digits*>(storage_.data()));
}

Exact::Exact(std::int64_t whole) { new (storage_.data()) Digits{whole}; }

Exact::Exact(const Integer& number) : Exact{} {
  load(digits().value, number.sign, number.magnitude);
}

Exact::Exact(const Decimal& number) : Exact{} {
  load(digits().value, number.sign, number.magnitude);
  places_ = decimal_places;
}

Exact::Exact(const Exact& other) : places_{other.places_} {
  new (storage_.data()) Digits{other.digits()};
}

Exact::Exact(Exact&& other) noexcept : places_{other.places_} {
  new (storage_.data()) Digits{std::move(other.digits())};
}

Exact& Exact::operator=(const Exact& other) {
  digits() = other.digits();
  places_ = other.places_;
  return *this;
}

Exact& Exact::operator=(Exact&& other) noexcept {
  digits() = std::move(other.digits());
  places_ = other.places_;
  return *this;
}

Exact::~Exact() { digits().~Digits(); }

/// Keeps the value.
void Exact::add_places(int count) {
  places_ += count;
  if (sign() == 0) return;
  for (; count > 0; count -= places_per_word) {
    digits().value *= power_of_ten(std::min(count, places_per_word));
  }
}

Exact& Exact::operator+=(const Exact& other) {
  if (other.sign() == 0) return *this;
  if (other.places_ < places_) {
    Exact aligned = other;
    aligned.add_places(places_ - other.places_);
    digits().value += aligned.digits().value;
  } else {
    add_places(other.places_ - places_);
    digits().value += other.digits().value;
  }
  return *this;
}

Exact& Exact::operator-=(const Exact& other) {
  Exact negated = other;
  negated.digits().value.backend().negate();
  return *this += negated;
}

Exact operator*(const Exact& left, const Exact& right) {
  Exact product;
  mp::multiply(product.digits().value, left.digits().value, right.digits().value);
  product.places_ = left.places_ + right.places_;
  return product;
}

std::strong_ordering operator<=>(const Exact& left, const Exact& right) {
  if (left.sign() != right.sign() || left.sign() == 0) return left.sign() <=> right.sign();
  if (left.places_ == right.places_) return left.digits().value.compare(right.digits().value) <=> 0;
  return (left - right).sign() <=> 0;
}

int Exact::sign() const { return digits().value.sign(); }

Exact Exact::shifted(int exponent) const {
  Exact result = *this;
  result.places_ -= exponent;
  if (result.places_ < 0) result.add_places(-result.places_);
  return result;
}

Exact Exact::over(const Exact& divisor) const {
  if (divisor.sign() == 0) return 0;
  Exact quotient = *this;
  quotient.add_places(std::max(quotient_places + divisor.places_ - places_, 0));
  quotient.digits().value /= divisor.digits().value;
  quotient.places_ -= divisor.places_;
  return quotient;
}

Exact Exact::floor() const {
  Exact unit = 1;
  unit.add_places(places_);
  Exact whole;
  whole.digits().value = digits().value / unit.digits().value;
  return whole > *this ? whole - 1 : whole;
}

std::string Exact::text() const {
  const auto places = static_cast<std::size_t>(places_);
  std::string text = mp::abs(digits().value).str();
  if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
  text.insert(text.size() - places, 1, '.');
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return sign() < 0 ? '-' + text : text;
}

Exact operator+(const Exact& left, const Exact& right) {
  Exact sum = left;
  sum += right;
  return sum;
}

Exact operator-(const Exact& left, const Exact& right) {
  Exact difference = left;
  difference -= right;
  return difference;
}

Exact operator-(const Exact& number) { return Exact{} - number; }
bool operator==(const Exact& left, const Exact& right) { return std::is_eq(left <=> right); }

Exact ceiling(const Exact& number) { return -(-number).floor(); }
Exact cut_off(const Exact& number) {
  return (abs(number).shifted(decimal_places).floor() * number.sign()).shifted(-decimal_places);
}

Exact abs(const Exact& number) { return number.sign() < 0 ? -number : number; }
Exact min(const Exact& left, const Exact& right) { return right < left ? right : left; }
Exact max(const Exact& left, const Exact& right) { return left < right ? right : left; }

}  // namespace dexspec::invariants
