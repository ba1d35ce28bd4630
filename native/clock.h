#pragma once
#include <semaphore.h>

#include <cerrno>
#include <cstdint>
#include <ctime>

namespace sallen {

constexpr int64_t kNsPerMs = 1000000;
constexpr int64_t kNsPerSecond = 1000 * kNsPerMs;

inline int64_t nowNs() {
  timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * kNsPerSecond + now.tv_nsec;
}

// The monotonic clock matters: a Raspberry Pi has no battery, and its wall clock jumps after boot.
inline bool waitUntil(sem_t& semaphore, int64_t deadlineNs) {
  timespec deadline{};
  deadline.tv_sec = deadlineNs / kNsPerSecond;
  deadline.tv_nsec = deadlineNs % kNsPerSecond;
  while (sem_clockwait(&semaphore, CLOCK_MONOTONIC, &deadline) != 0)
    if (errno != EINTR) return false;
  return true;
}

}  // namespace sallen
