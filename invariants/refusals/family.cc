// Follows a block message by message, and holds each outcome against the grounds for a refusal.
#include "invariants/family.h"

#include "invariants/plain_block.h"
#include "invariants/post_only_mode.h"
#include "invariants/refusals/causes.h"

namespace dexspec::invariants {
namespace refusals {
namespace {

constexpr std::string_view entitled = "senders_are_entitled";
constexpr std::string_view grounded = "refusals_have_grounds";
constexpr std::string_view admissible = "successes_are_admissible";
constexpr std::string_view capped = "trades_respect_the_cap";

/// One block's transactions and proposals.
class Hearing {
 public:
  Hearing(const Step& step, Book& book, Reader& reader, bool is_post_only_mode, Verdicts& verdicts)
      : step_{step},
        moment_{step, book, is_post_only_mode},
        reader_{reader},
        entitled_{verdicts[entitled]},
        grounded_{verdicts[grounded]},
        admissible_{verdicts[admissible]},
        capped_{verdicts[capped]} {}

  void run() {
    const std::size_t count = std::min(step_.block.txs.size(), step_.result.txs.size());
    for (transaction_ = 0; transaction_ < count; ++transaction_) {
      const TransactionResult& result = step_.result.txs[transaction_];
      moment_.begin_transaction(result.code == 0);
      if (result.code == 0) {
        hear_success(step_.block.txs[transaction_], result.responses);
      } else {
        hear_refusal(step_.block.txs[transaction_], {result.codespace, result.code});
      }
      moment_.end_transaction(result);
    }
    moment_.begin_transaction(true);
    for (const Deed& deed : step_.activity.deeds) {
      if (!deed.proposal) continue;
      check_authority(deed.message, read(deed.message, deed.response));
      moment_.pass(deed.message);
    }
    check_caps(moment_, capped_);
  }

 private:
  Reading read(const Message& message, const Response& response) {
    return reader_.read(message, response, moment_.params(), step_.rules);
  }

  void hear_success(const Transaction& messages, const std::vector<Response>& responses) {
    for (std::size_t index = 0; index < messages.size(); ++index) {
      const Message& message = messages[index];
      const Response& response = index < responses.size() ? responses[index] : no_response_;
      const Reading reading = read(message, response);
      const Grounds forbidden = check_authority(message, reading);
      check_granted(message, reading, nullptr, grounds_against(message, reading, moment_));
      for (const Request& request : reading.requests) {
        if (const std::optional<Grounds> grounds = grounds_against(request, moment_)) {
          if (request.failure) {
            check_failed_item(message, reading, request, *grounds, forbidden);
          } else {
            check_granted(message, reading, &request, *grounds);
          }
        }
        request.failure ? moment_.deny(request) : moment_.grant(request, reading.sender);
      }
      moment_.pass(message);
    }
  }

  Grounds check_authority(const Message& message, const Reading& reading) {
    Grounds grounds = lack_of_authority(message, reading, moment_);
    if (const Ground* ground = grounds.certain(); !entitled_.holds(!ground)) {
      entitled_.report(subject(reading), message.type_name(), " of ", reading.sender_text,
                       " took effect, although ", ground->reason);
    }
    return grounds;
  }

  /// Without a request, it is about the message as a whole.
  void check_granted(const Message& message, const Reading& reading, const Request* request,
                     const Grounds& grounds) {
    if (!request && grounds.list.empty()) return;
    const Ground* ground = grounds.certain();
    if (admissible_.holds(!ground)) return;
    admissible_.report(subject(reading, request), request && request->is_item ? "an item of " : "",
                       message.type_name(), " succeeded, although ", ground->reason);
  }

  /// A response has no codespace, and gives a failed cancellation or liquidation no code at all.
  void check_failed_item(const Message& message, const Reading& reading, const Request& request,
                         const Grounds& grounds, const Grounds& forbidden) {
    const Error code{error::bad_field.codespace, request.failure.value_or(0)};
    const bool is_order = std::holds_alternative<Placement>(request.what);
    if (grounded_.holds(is_order ? grounds.include(code) || forbidden.include(code)
                                 : !grounds.list.empty())) {
      return;
    }
    const bool is_closure = std::holds_alternative<Closure>(request.what);
    grounded_.report(subject(reading, &request),
                     is_order     ? "an order"
                     : is_closure ? "a valid liquidation"
                                  : "a valid cancellation",
                     " in ", message.type_name(), " failed",
                     is_order ? " with " + std::to_string(code.code) + " for no such cause" : "");
  }

  void hear_refusal(const Transaction& messages, const Error& code) {
    if (messages.empty() ||
        std::ranges::count(row(step_.traffic.other_codes, transaction_), code) > 0) {
      return;
    }
    const auto deserves = [&](const Message& message) { return may_deserve(message, code); };
    if (grounded_.holds(std::ranges::any_of(messages, deserves))) return;
    const Reading first = read(messages.front(), no_response_);
    grounded_.report(subject(first, first.requests.empty() ? nullptr : &first.requests.front()),
                     messages.size() == 1 ? messages.front().type_name() : "a transaction",
                     " was refused with ", code.codespace, " ", std::int64_t{code.code},
                     " for no such cause");
  }

  /// If it does not, it goes on to take effect, for the sake of the messages after it.
  bool may_deserve(const Message& message, const Error& code) {
    if (!is_decided(message, code)) return true;
    const Reading reading = read(message, no_response_);
    const Grounds forbidden = lack_of_authority(message, reading, moment_);
    if (forbidden.include(code) || faults_of_form(message, reading, moment_).include(code) ||
        grounds_against(message, reading, moment_).include(code)) {
      return true;
    }
    const bool items_are_fatal = step_.rules.batches_are_loops &&
                                 !std::holds_alternative<MsgBatchUpdateOrders>(message.body) &&
                                 !std::holds_alternative<MsgBatchLiquidatePositions>(message.body);
    for (const Request& request : reading.requests) {
      const std::optional<Grounds> grounds = grounds_against(request, moment_);
      if (!request.is_item || items_are_fatal) {
        const bool can_fail = !std::holds_alternative<CancellationOfAll>(request.what);
        if (can_fail && (!grounds || grounds->include(code))) return true;
      } else if (grounds && grounds->certain()) {
        continue;
      } else if (!grounds || !grounds->list.empty()) {
        moment_.go_blind();
      }
      moment_.grant(request, reading.sender);
    }
    moment_.pass(message);
    return false;
  }

  [[nodiscard]] Subject subject(const Reading& reading, const Request* request = nullptr) const {
    Subject about{
        .key = "txs/" + std::to_string(step_.block.height) + '/' + std::to_string(transaction_),
        .owner = reading.sender};
    if (!request) return about;
    std::visit(
        [&](const auto& wanted) {
          if constexpr (requires { wanted.market; }) about.market = wanted.market;
          if constexpr (requires { wanted.position; }) about.market = wanted.position.market;
          if constexpr (requires { wanted.from; }) {
            about.denom = std::visit([](const auto& purse) { return purse.denom; }, wanted.from);
          }
        },
        request->what);
    return about;
  }

  const Step& step_;
  Moment moment_;
  Reader& reader_;
  Verdict& entitled_;
  Verdict& grounded_;
  Verdict& admissible_;
  Verdict& capped_;
  const Response no_response_;
  std::size_t transaction_ = 0;
};

class RefusalsExaminer : public Examiner {
 public:
  void examine(const Step& step, Verdicts& verdicts) override {
    mode_.advance(step);
    if (!step.is_opening) Hearing{step, book_, reader_, mode_.is_on(0), verdicts}.run();
    book_.advance(step);
  }

 private:
  Book book_;
  Reader reader_;
  PostOnlyMode mode_;
};

/// A genesis can hold any rates, so only those that a block sets are judged.
void makers_pay_no_more_than_takers(const Step& step, Verdict& verdict) {
  for (const MarketId& id : changed_markets(step)) {
    const Market& market = row(step.after.markets, id);
    const Market* old = find(step.before.markets, id);
    if (old && old->maker_rate == market.maker_rate && old->taker_rate == market.taker_rate)
      continue;
    if (verdict.holds(Exact{market.maker_rate} <= market.taker_rate)) continue;
    verdict.report(about("markets", id), "the maker rate ", market.maker_rate,
                   " is above the taker rate ", market.taker_rate);
  }
}

}  // namespace
}  // namespace refusals

Family refusals_family() {
  using namespace refusals;
  return {{{entitled, Group::refusals, Needs::block, nullptr,
            "A message takes effect only if its sender owns the subaccount or holds the office."},
           {grounded, Group::refusals, Needs::block, nullptr,
            "The code of a refused transaction, or of a failed item of a batch, is true."},
           {admissible, Group::refusals, Needs::block, nullptr,
            "A payment, an order, a cancellation or a liquidation succeeds only if nothing forbids "
            "it."},
           {capped,
            Group::refusals,
            Needs::block,
            nullptr,
            "An order that would take its market past the cap on open notional does not trade.",
            {Fault::one_sided_fill}},
           {"makers_pay_no_more_than_takers", Group::refusals, Needs::block,
            makers_pay_no_more_than_takers,
            "No launch or update puts a maker rate above the taker rate."}},
          [](const Genesis& /*genesis*/) -> std::unique_ptr<Examiner> {
            return std::make_unique<RefusalsExaminer>();
          }};
}

}  // namespace dexspec::invariants
