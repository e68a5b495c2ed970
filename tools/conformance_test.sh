#!/bin/bash
# The body of `dexspec_conformance_test`. Bazel shows each trace as a case of the test.
set -euo pipefail
file_at_root=$1 program=$2 adapter=$3
shift 3
DEXSPEC_DATA=$PWD/$(dirname "$file_at_root") exec "./$program" conform --against "./$adapter" \
  --junit "$XML_OUTPUT_FILE" "$@"
