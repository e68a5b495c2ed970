#include "spec/response.h"

namespace dexspec {

bool InnerResponse::operator==(const InnerResponse& other) const { return body == other.body; }

}  // namespace dexspec
