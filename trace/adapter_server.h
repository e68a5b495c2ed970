// The server of the adapter protocol: an implementation answers one request line at a time.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "spec/implementation.h"
#include "trace/lines.h"

namespace dexspec::trace {

class AdapterServer {
 public:
  /// `rules`, if given, take the place of each header's own. With a `chain`, it serves no other.
  explicit AdapterServer(Implementation& implementation, std::optional<RuleSet> rules = {},
                         std::optional<ChainProfile> chain = {})
      : implementation_{implementation}, rules_{rules}, chain_{std::move(chain)} {}

  /// The answer, without its line break. Throws `InputError` for a malformed request.
  std::string answer(std::string_view request);

 private:
  std::string start(Json line);
  std::string apply(Json line);

  Implementation& implementation_;
  std::optional<RuleSet> rules_;
  std::optional<ChainProfile> chain_;
  JsonDocument request_;
  Dialect dialect_;
  bool has_seen_header_ = false;
  std::optional<Tip> tip_;  ///< Absent while no chain is running.
};

}  // namespace dexspec::trace
