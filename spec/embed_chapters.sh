#!/bin/sh
# Prints the C++ source of `catalogue::chapters`, with the text of each file that is named.
set -eu
echo '#include "spec/catalogue.h"'
echo 'std::span<const dexspec::catalogue::Chapter> dexspec::catalogue::chapters() {'
echo '  static const Chapter all[] = {'
for file; do
  printf '{"%s", R"end_of_chapter(' "${file##*/}"
  cat "$file"
  echo ')end_of_chapter"},'
done
echo '  };'
echo '  return all;'
echo '}'
