// Prints the name and the digest of each recording in the given folders; see README.md.
#include <iostream>

#include "conformance/digest.h"
#include "trace/find.h"

int main(int count, char** words) try {
  using namespace dexspec;
  for (const std::string& path :
       trace::find_traces(std::vector<std::string>(words + 1, words + count))) {
    conformance::Digest digest;
    harness::FileSource source{path, harness::Recordings::required};
    const harness::Verdict verdict =
        judge(source, {.invariants = false, .observers = {digest.observer()}});
    if (!verdict.error.empty() || verdict.skip) throw std::runtime_error{verdict.reason()};
    std::cout << conformance::name_in_suite(path) << ' ' << digest.finish() << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
