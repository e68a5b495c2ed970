#include "spec/records/authorizations.h"

namespace dexspec {

std::string_view served_type(const Authorization& authorization) {
  const auto type = []<class Kind>(const Kind& kind, Api api) -> std::string_view {
    if constexpr (requires { kind.msg; }) {
      return kind.msg;
    } else {
      return api == Api::v2 ? Kind::Serves::type : v1beta1_name<typename Kind::Serves>.text();
    }
  };
  return visit_authorization(authorization, type);
}

Timestamp Timestamp::of(Time time) {
  const auto whole = std::chrono::floor<std::chrono::seconds>(time);
  return {whole.time_since_epoch().count(), static_cast<std::int32_t>((time - whole).count())};
}

}  // namespace dexspec
