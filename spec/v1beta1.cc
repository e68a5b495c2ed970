#include "spec/v1beta1.h"

namespace dexspec {

MsgUpdateParams completed(MsgUpdateParams message) {
  Params& params = message.params;
  params.post_only_mode_blocks_amount = 1;
  params.post_only_mode_blocks_amount_after_downtime = 1;
  params.min_post_only_mode_downtime_duration = "DURATION_48H";
  params.white_knight_liquidator_reward_share_rate = 1;
  return message;
}

BatchExchangeModificationProposal completed(BatchExchangeModificationProposal batch) {
  for (auto& launch : batch.perpetual_market_launch_proposals) launch = completed(launch);
  for (auto& launch : batch.expiry_futures_market_launch_proposals) launch = completed(launch);
  for (auto& launch : batch.binary_options_market_launch_proposals) launch = completed(launch);
  return batch;
}

AuthorityMessage<BatchExchangeModificationProposal> completed(
    AuthorityMessage<BatchExchangeModificationProposal> message) {
  if (message.proposal) message.proposal = completed(*message.proposal);
  return message;
}

}  // namespace dexspec
