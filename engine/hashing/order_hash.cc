#include "engine/hashing/order_hash.h"

#include <algorithm>
#include <charconv>

#include "engine/hashing/keccak.h"
#include "engine/markets/market.h"

namespace dexspec::engine {
namespace {

/// Enough orders to fill every lane at each stage, and few enough to stay in the first cache.
constexpr std::size_t chunk_size = 16;
/// Price, quantity, nonce, margin and trigger price.
constexpr std::size_t texts_per_order = 5;

/// The hashes that do not depend on the order.
struct Constants {
  Digest info_type;
  Digest spot_type;
  Digest derivative_type;
  Digest domain;
  Digest empty;
  std::array<Digest, 11> order_types;
  Lanes lanes = widest_lanes();
};

std::string digest_text(std::string_view text) {
  const Digest digest = keccak(text);
  return {reinterpret_cast<const char*>(digest.data()), sizeof digest};
}

Constants make_constants() {
  const std::string info =
      "OrderInfo(string SubaccountId,string FeeRecipient,string Price,string Quantity)";
  const std::string chain_888 = std::string(30, '\0') + "\x03\x78";
  const std::string contract = std::string(12, '\0') + std::string(20, '\xcc');
  Constants made{
      .info_type = keccak(info),
      .spot_type = keccak("SpotOrder(string MarketId,OrderInfo OrderInfo,string Salt,"
                          "string OrderType,string TriggerPrice)" +
                          info),
      .derivative_type = keccak("DerivativeOrder(string MarketId,OrderInfo OrderInfo,"
                                "string OrderType,string Margin,string TriggerPrice,string Salt)" +
                                info),
      .domain = keccak(digest_text("EIP712Domain(string name,string version,uint256 chainId,"
                                   "address verifyingContract,bytes32 salt)") +
                       digest_text("Injective Protocol") + digest_text("2.0.0") + chain_888 +
                       contract + std::string(32, '\0')),
      .empty = keccak("")};
  for (std::size_t type = 0; type < made.order_types.size(); ++type) {
    made.order_types[type] = keccak(std::string(1, static_cast<char>(type)));
  }
  return made;
}

/// Messages of `Blocks` blocks that are hashed together.
template <std::size_t Blocks, std::size_t Capacity>
class Stage {
 public:
  void add(const void* bytes, std::size_t size) {
    const std::span message{&words_[count_++ * message_words], message_words};
#pragma GCC unroll 34
    for (std::size_t at = 0; at < message_words; ++at) message[at] = 0;
    std::memcpy(message.data(), bytes, size);
    pad_message(message, size);
  }

  template <class... Digests>
  void add_joined(const Digests&... parts) {
    const std::array joined{parts...};
    add(joined.data(), sizeof joined);
  }

  void add_text(const Dec& number) {
    std::array<char, Dec::longest_text> text;
    char* const end = text.data() + text.size();
    const char* const start = number.print_before(end);
    add(start, end - start);
  }

  void add_text(std::uint32_t number) {
    std::array<char, 10> text;
    const char* const end = std::to_chars(text.data(), text.data() + text.size(), number).ptr;
    add(text.data(), end - text.data());
  }

  /// Returns the digests, in the order added.
  const Digest* run(Lanes lanes) {
    keccak_each(words_.data(), Blocks, std::span{digests_}.first(count_), lanes);
    return digests_.data();
  }

 private:
  static constexpr std::size_t message_words = Blocks * block_words;
  std::array<std::uint64_t, Capacity * message_words> words_;
  std::array<Digest, Capacity> digests_;
  std::size_t count_ = 0;
};

void hash_chunk(std::span<Order* const> orders, const Constants& constants) {
  Stage<1, chunk_size * texts_per_order> texts;
  for (const Order* order : orders) {
    texts.add_text(order->price);
    texts.add_text(order->quantity);
  }
  for (const Order* order : orders) {
    texts.add_text(*order->hashed_nonce);
    if (!order->is_spot) texts.add_text(order->margin);
    if (order->trigger) texts.add_text(*order->trigger);
  }
  const Digest* text = texts.run(constants.lanes);

  Stage<2, chunk_size> infos;
  for (const Order* order : orders) {
    infos.add_joined(constants.info_type, order->trader->subaccount->text_digest,
                     *order->recipient_digest, text[0], text[1]);
    text += 2;
  }
  const Digest* info = infos.run(constants.lanes);

  Stage<2, chunk_size> bodies;
  for (const Order* order : orders) {
    const Digest& nonce = *text++;
    const Digest* const margin = order->is_spot ? nullptr : text++;
    const Digest& trigger = order->trigger ? *text++ : constants.empty;
    const Digest& type = constants.order_types[static_cast<std::size_t>(order->type)];
    const Digest& market = *order->market_digest;
    if (order->is_spot) {
      bodies.add_joined(constants.spot_type, market, *info++, nonce, type, trigger);
    } else {
      bodies.add_joined(constants.derivative_type, market, *info++, type, *margin, trigger, nonce);
    }
  }
  const Digest* body = bodies.run(constants.lanes);

  Stage<1, chunk_size> envelopes;
  std::array<char, 2 + 2 * sizeof(Digest)> envelope{0x19, 0x01};
  std::memcpy(&envelope[2], &constants.domain, sizeof(Digest));
  for (std::size_t at = 0; at < orders.size(); ++at) {
    std::memcpy(&envelope[2 + sizeof(Digest)], &body[at], sizeof(Digest));
    envelopes.add(envelope.data(), envelope.size());
  }
  const Digest* hash = envelopes.run(constants.lanes);
  for (Order* order : orders) std::memcpy(order->hash.bytes.data(), hash++, sizeof(Digest));
}

}  // namespace

void hash_orders(std::span<Order* const> orders) {
  static const Constants constants = make_constants();
  for (std::size_t start = 0; start < orders.size(); start += chunk_size) {
    hash_chunk(orders.subspan(start, std::min(chunk_size, orders.size() - start)), constants);
  }
}

}  // namespace dexspec::engine
