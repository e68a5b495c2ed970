#!/bin/bash
# One shard of a campaign, as a Bazel test. Usage: shard_test.sh DEXSPEC [CAMPAIGN OPTION...]
set -euo pipefail

program=$1
shift
# Tells Bazel that this test honours its sharding.
[[ -z ${TEST_SHARD_STATUS_FILE:-} ]] || touch "$TEST_SHARD_STATUS_FILE"
exec "$program" campaign --jobs 1 \
  --against "${CAMPAIGN_AGAINST:-engine}" \
  --seeds "${CAMPAIGN_SEEDS:-1..16}" \
  --shard "${TEST_SHARD_INDEX:-0}/${TEST_TOTAL_SHARDS:-1}" \
  --out "${TEST_UNDECLARED_OUTPUTS_DIR:-$TEST_TMPDIR}/campaign" "$@"
