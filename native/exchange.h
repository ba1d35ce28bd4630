#pragma once
#include <semaphore.h>
#include <sys/types.h>

#include <atomic>
#include <cstdint>

namespace sallen {

// Indices into the counters that JavaScript reads; src/daemon/audio/thread/shared.ts has the same list.
// The sums wrap.
enum Counter { kXruns, kPeriodFrames, kFrames, kBusyUs, kWorstUs, kCounterCount };

// Memory that JavaScript owns, and that is kept for as long as the stream is open.
struct Buffers {
  float* input;
  float* output;
  uint32_t inputChannels;
  uint32_t outputChannels;
  uint32_t capacityFrames;
  std::atomic<int32_t>* counters;
};

// Hands each period from PortAudio's thread to the Worker and back within one callback. It is a ring of
// one slot, since any more could only hold delay. Neither side allocates, and every wait has a limit.
class Exchange {
 public:
  Exchange(const Buffers& buffers, uint32_t rate);
  ~Exchange();
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;

  // PortAudio's thread. If the Worker does not answer in time, the output is silence.
  void offer(const float* input, float* output, uint32_t frames, uint32_t periodFrames, bool xrun);

  // The Worker. Hands back the last period and waits for the next. Returns its frames, or 0 if none came.
  uint32_t next(int64_t limitNs);

  // The Worker, before it turns to something else. Until its next `next`, the callback plays silence.
  void leave();

  // 0 until the first period.
  pid_t callbackThread() const { return callbackThread_; }

 private:
  bool awaitAnswer(int64_t deadlineNs);
  void answer();
  void add(Counter counter, int64_t amount);

  const Buffers buffers_;
  const uint32_t rate_;
  sem_t offered_;
  sem_t answered_;
  // The frames in the slot. While it is 0 the slot is the callback's, otherwise the Worker's.
  std::atomic<uint32_t> pending_{0};
  std::atomic<bool> attended_{false};
  std::atomic<pid_t> callbackThread_{0};
  bool holding_ = false;
};

}  // namespace sallen
