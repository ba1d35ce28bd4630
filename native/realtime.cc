#include "realtime.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

namespace sallen {
namespace {

constexpr pid_t kThisThread = 0;
constexpr int kPriority = 70;

int priorityOf(pid_t thread) {
  sched_param parameters{};
  sched_getparam(thread, &parameters);
  return parameters.sched_priority;
}

bool setPriority(pid_t thread, int priority) {
  sched_param parameters{};
  parameters.sched_priority = priority;
  return sched_setscheduler(thread, priority > 0 ? SCHED_FIFO : SCHED_OTHER, &parameters) == 0;
}

int permittedPriority() {
  rlimit limit{};
  getrlimit(RLIMIT_RTPRIO, &limit);
  return static_cast<int>(std::min<rlim_t>(limit.rlim_cur, kPriority));
}

// Any core but the first, which takes the interrupts on a Raspberry Pi. Several pedals spread by pid.
cpu_set_t oneOf(const cpu_set_t& allowed) {
  const int count = CPU_COUNT(&allowed);
  int skip = count > 1 ? 1 + getpid() % (count - 1) : 0;
  cpu_set_t chosen;
  CPU_ZERO(&chosen);
  for (int core = 0; core < CPU_SETSIZE; core++)
    if (CPU_ISSET(core, &allowed) && skip-- == 0) CPU_SET(core, &chosen);
  return chosen;
}

}  // namespace

// The Worker ranks above the callback: after an ALSA card is unplugged PortAudio's thread spins, and the
// Worker must still get the core to close the stream.
Realtime::Realtime(pid_t callbackThread) : callbackThread_(callbackThread) {
  CPU_ZERO(&allowedCores_);
  sched_getaffinity(kThisThread, sizeof allowedCores_, &allowedCores_);
  const int callbackPriority = priorityOf(callbackThread);
  const int limit = permittedPriority();
  granted_ = setPriority(kThisThread, std::max(kPriority, callbackPriority + 1)) ||
             (limit > 0 && setPriority(kThisThread, limit));
  if (!granted_) return;
  if (callbackPriority == 0) raisedCallback_ = setPriority(callbackThread, priorityOf(kThisThread) - 1);
  const cpu_set_t core = oneOf(allowedCores_);
  sched_setaffinity(callbackThread, sizeof core, &core);
  sched_setaffinity(kThisThread, sizeof core, &core);
}

Realtime::~Realtime() {
  if (!granted_) return;
  // The callback's thread may have ended, and its id must not be taken for another process's.
  if (raisedCallback_ && tgkill(getpid(), callbackThread_, 0) == 0) setPriority(callbackThread_, 0);
  sched_setaffinity(kThisThread, sizeof allowedCores_, &allowedCores_);
  setPriority(kThisThread, 0);
}

}  // namespace sallen
