#!/bin/bash
# Stands in for Bazel's coverage tools: turns one test's counters into an lcov file, or joins such files.
set -euo pipefail
for argument; do
  case $argument in
    --coverage_dir=*) counters=${argument#*=} ;;
    --output_file=*) output=${argument#*=} ;;
    --reports_file=*) reports=${argument#*=} ;;
  esac
done
if [[ -n ${reports:-} ]]; then
  grep -v baseline_coverage "$reports" | xargs -r cat >"$output"
  exit
fi
# lcov fails on counters of files outside the instrumentation filter.
find "$counters" -name '*.gcda' | while read -r file; do
  [[ -e ${file%.gcda}.gcno ]] || rm "$file"
done
: >"$output"
[[ -n $(find "$counters" -name '*.gcda') ]] || exit 0
lcov -q -c -d "$counters" -b "$PWD" --no-external -o - |
  sed -E "s#^SF:($PWD|/proc/self/cwd)/#SF:#" >"$output"
