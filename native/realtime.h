#pragma once
#include <sched.h>
#include <sys/types.h>

namespace sallen {

// While it lives, the thread that made it and PortAudio's callback thread run at real-time priority, if
// that is permitted. They take turns and never run together, so they share one core: handing over is then
// a plain context switch, and no other core has to be woken.
class Realtime {
 public:
  explicit Realtime(pid_t callbackThread);
  ~Realtime();
  Realtime(const Realtime&) = delete;
  Realtime& operator=(const Realtime&) = delete;

  bool granted() const { return granted_; }

 private:
  const pid_t callbackThread_;
  cpu_set_t allowedCores_;
  bool granted_ = false;
  bool raisedCallback_ = false;
};

}  // namespace sallen
