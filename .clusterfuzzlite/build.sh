#!/bin/bash
# The builder runs a copy of this file from outside the checkout.
exec "$SRC/dexspec/fuzz/oss-fuzz-build.sh"
