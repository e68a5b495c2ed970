#!/bin/bash
# The `build.sh` of OSS-Fuzz and ClusterFuzzLite: builds each target into $OUT with their compiler
# and flags. It does without Bazel, which their images lack in the version that builds offline.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/.."
: "${CXX:?}" "${OUT:?}" "${LIB_FUZZING_ENGINE:?}"
work=${WORK:-$(mktemp -d)}

# The system's libraries are built against libstdc++.
read -ra flags <<<"-O1 ${CXXFLAGS:-} -stdlib=libstdc++ -std=c++20 -I. -DSIMDJSON_THREADS_ENABLED=1"
read -ra engine <<<"$LIB_FUZZING_ENGINE"
abseil=$(pkg-config --libs absl_flat_hash_map absl_strings absl_time)
read -ra libraries <<<"-lsimdjson -lz -lcryptopp -lsecp256k1 -pthread $abseil"

mapfile -t sources < <(find spec support ref engine invariants trace harness properties -name '*.cc' \
  ! -name '*_test.cc' -exec grep -LE '#include <(gtest|rapidcheck)' {} +)
mkdir -p "$work/objects" "$OUT/lib"
for source in "${sources[@]}"; do
  printf '%s\0' "$source" -o "$work/objects/${source//\//_}.o"
done | xargs -0 -n 3 -P "$(nproc)" "$CXX" "${flags[@]}" -c
rm -f "$work/dexspec.a"
ar rcs "$work/dexspec.a" "$work"/objects/*.o

"$CXX" "${flags[@]}" fuzz/targets/chain_inputs.cc "$work/dexspec.a" "${libraries[@]}" \
  -o "$work/chain_inputs"
cp -r fuzz/corpus "$work/"
ASAN_OPTIONS=detect_leaks=0 "$work/chain_inputs" seeds "$work/corpus/differential"

for corpus in "$work"/corpus/*; do
  target=${corpus##*/}
  fuzzer=$OUT/${target}_fuzzer
  "$CXX" "${flags[@]}" "fuzz/targets/$target.cc" "$work/dexspec.a" "${engine[@]}" \
    "${libraries[@]}" -Wl,--disable-new-dtags,-rpath,\$ORIGIN/lib -o "$fuzzer"
  zip -qj "${fuzzer}_seed_corpus.zip" "$corpus"/*
  # The image that runs the fuzzers has none of our libraries.
  ldd "$fuzzer" | awk '/simdjson|crypto\+\+|cryptopp|secp256k1|absl/ { print $3 }' |
    xargs -r cp --no-clobber --target-directory="$OUT/lib"
done
for target in trace export answer; do cp fuzz/targets/json.dict "$OUT/${target}_fuzzer.dict"; done
