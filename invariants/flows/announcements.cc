// The events that announce a transfer repeat what the messages asked for.
#include "invariants/flows/flows.h"

namespace dexspec::invariants::flows {
namespace {

std::string describe(const Transfer* transfer) {
  if (!transfer) return "no more transfers";
  const auto name = [](const auto& party) { return to_string(party); };
  return to_string(transfer->amount.amount) + ' ' + transfer->amount.denom + " from " +
         std::visit(name, transfer->from) + " to " + std::visit(name, transfer->to);
}

bool announces(const Transfer& event, const Transfer& message) {
  // The insurance module also reads ids that are not 64 digits long.
  const auto* market = std::get_if<MarketId>(&message.to);
  return event.transaction == message.transaction && event.type == message.type &&
         event.from == message.from && event.amount == message.amount &&
         (event.to == message.to || (market && *market == MarketId{}));
}

struct AnnouncementReader {
  AddressBook& addresses;
  std::size_t transaction = 0;
  std::vector<Transfer> transfers;

  void read(const std::vector<Event>& events) {
    for (const Event& event : events) std::visit(*this, event.body);
  }

  template <class Kind, class From, class To>
  void add(const Kind& /*event*/, const From& from, const To& to, const Coin& coin) {
    transfers.push_back({transaction, Kind::type, from, to, coin});
  }

  template <class Other>
  void operator()(const Other& /*event*/) {}

  void operator()(const EventSubaccountDeposit& event) {
    add(event, addresses.account(event.src_address), SubaccountId{event.subaccount_id},
        event.amount);
  }
  void operator()(const EventSubaccountWithdraw& event) {
    add(event, SubaccountId{event.subaccount_id}, addresses.account(event.dst_address),
        event.amount);
  }
  void operator()(const EventSubaccountBalanceTransfer& event) {
    add(event, event.src_subaccount_id, event.dst_subaccount_id, event.amount);
  }
  void operator()(const EventUnderwrite& event) {
    add(event, addresses.account(event.underwriter), event.marketId, event.deposit);
  }
  void operator()(const EventRequestRedemption& event) {
    const RedemptionSchedule& request = event.schedule;
    add(event, addresses.account(request.redeemer), request.marketId, request.redemption_amount);
  }
};

}  // namespace

void check_announcements(Flows& flows, const std::vector<Transfer>& asked) {
  const BlockResult& result = flows.step.result;
  AnnouncementReader reader{flows.addresses};
  reader.read(result.begin_events);
  for (const TransactionResult& outcome : result.txs) {
    reader.read(outcome.events);
    ++reader.transaction;
  }
  reader.read(result.end_events);

  const std::vector<Transfer>& announced = reader.transfers;
  Verdict& verdict = flows.verdicts[transfer_events_match_messages];
  for (std::size_t index = 0; index < std::max(asked.size(), announced.size()); ++index) {
    const Transfer* message = index < asked.size() ? &asked[index] : nullptr;
    const Transfer* event = index < announced.size() ? &announced[index] : nullptr;
    if (verdict.holds(message && event && announces(*event, *message))) continue;
    return verdict.report({.key = "transfer " + std::to_string(index + 1) + " of block " +
                                  std::to_string(flows.step.block.height)},
                          "the events show ", describe(event), ", but the messages ask for ",
                          describe(message));
  }
}

}  // namespace dexspec::invariants::flows
