// What every record of the protocol is made of. A record lists its fields once for Boost.Describe;
// equality and JSON follow from that list. Names are the protocol's own, camel case included.
#pragma once

#include <boost/describe/class.hpp>
#include <boost/describe/enum.hpp>
#include <boost/describe/operators.hpp>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spec/identifiers.h"
#include "spec/number.h"

namespace dexspec {

using boost::describe::operators::operator==;

using Duration = std::chrono::nanoseconds;
using Time = std::chrono::sys_time<Duration>;

/// An amount in chain units, the smallest unit of its token.
struct Coin {
  Denom denom;
  Integer amount;
};
BOOST_DESCRIBE_STRUCT(Coin, (), (denom, amount))

}  // namespace dexspec
