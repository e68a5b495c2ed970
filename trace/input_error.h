// `trace::InputError`, and the other names of support/ that this library's interface uses.
#pragma once

#include "support/input_error.h"

namespace dexspec::trace {

using namespace support;

}  // namespace dexspec::trace
