#!/bin/bash
# Runs a test so that its line counters become one of its outputs, which Bazel caches with it.
export LLVM_PROFILE_FILE=$TEST_UNDECLARED_OUTPUTS_DIR/%m.profraw
exec "$@"
