// A short digest of a chain's results, which stands in for a recording that the suite leaves out.
#pragma once

#include <cryptopp/sha.h>

#include <array>
#include <string>

#include "harness/match.h"
#include "trace/records.h"

namespace dexspec::conformance {

class Digest {
 public:
  /// Takes in each line's results, without their free text.
  harness::Observer observer() {
    return [this](const harness::Turn& turn) {
      if (turn.records() == nullptr) return;
      add(document_.parse(trace::encode_result(turn.line.block, *turn.records())));
    };
  }

  /// The first 16 hex digits of the SHA-256.
  std::string finish() {
    std::array<std::uint8_t, 8> bytes{};
    hash_.TruncatedFinal(bytes.data(), bytes.size());
    return to_hex(bytes);
  }

 private:
  void add(std::string_view text) {
    hash_.Update(reinterpret_cast<const CryptoPP::byte*>(text.data()), text.size());
  }

  void add(support::Json value) {
    using Kind = support::Json::Kind;
    if (value.kind() == Kind::object) {
      for (const auto& [key, member] : value.members()) {
        if (key == "log" || trace::is_free_text(key)) continue;
        add(key);
        add(member);
      }
    } else if (value.kind() == Kind::array) {
      for (const support::Json element : value.elements()) add(element);
    } else {
      add(std::string_view{value.dump()});
    }
    add(std::string_view{";"});
  }

  CryptoPP::SHA256 hash_;
  support::JsonDocument document_;
};

/// `AREA/NAME`, from a path that ends in `AREA/NAME.jsonl` or `AREA/NAME.jsonl.gz`.
inline std::string name_in_suite(const std::string& path) {
  const std::size_t start = path.rfind('/', path.rfind('/') - 1) + 1;
  return path.substr(start, path.rfind(".jsonl") - start);
}

}  // namespace dexspec::conformance
