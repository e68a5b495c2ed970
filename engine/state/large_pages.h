// Memory for large books. Their orders are visited at random, and with ordinary pages most visits
// would miss the processor's address cache as well as its data cache.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>

namespace dexspec::engine {

inline constexpr std::size_t large_page_size = std::size_t{2} << 20;

/// Asks for large pages for an allocation that fills one. The system is free to decline.
template <class Value>
struct LargePageAllocator {
  using value_type = Value;

  LargePageAllocator() = default;
  template <class Other>
  LargePageAllocator(const LargePageAllocator<Other>&) {}

  Value* allocate(std::size_t count) {
    const std::size_t size = count * sizeof(Value);
    void* const memory = operator new(size, alignment(size));
#ifdef MADV_HUGEPAGE
    if (size >= large_page_size) madvise(memory, size, MADV_HUGEPAGE);
#endif
    return static_cast<Value*>(memory);
  }

  void deallocate(Value* memory, std::size_t count) {
    operator delete(memory, alignment(count * sizeof(Value)));
  }

  friend bool operator==(const LargePageAllocator&, const LargePageAllocator&) = default;

 private:
  static std::align_val_t alignment(std::size_t size) {
    return std::align_val_t{size >= large_page_size ? large_page_size : alignof(std::max_align_t)};
  }
};

}  // namespace dexspec::engine
