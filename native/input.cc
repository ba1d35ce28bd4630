// Reads a device of the kernel's input layer. Node can wait on a pipe, but not on such a device.
#include <fcntl.h>
#include <linux/input.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <ctime>
#include <system_error>
#include <thread>

#include "binding.h"

namespace sallen {
namespace {

// Runs on a thread of its own, until the device goes or the pipe's reader closes. Node ignores SIGPIPE.
void relay(int device, int pipe) {
  input_event events[64];
  pollfd watched[] = {{device, POLLIN, 0}, {pipe, 0, 0}};
  for (;;) {
    if (poll(watched, 2, -1) < 0 && errno != EINTR) break;
    if (watched[1].revents) break;
    const ssize_t length = read(device, events, sizeof events);
    if (length < 0 && (errno == EAGAIN || errno == EINTR)) continue;
    if (length <= 0 || TEMP_FAILURE_RETRY(write(pipe, events, length)) != length) break;
  }
  close(device);
  close(pipe);
}

napi_value relayInput(napi_env env, napi_callback_info info) {
  const int device = fcntl(toUint(env, arguments<1>(env, info)[0]), F_DUPFD_CLOEXEC, 0);
  int ends[] = {-1, -1};
  try {
    if (device < 0 || pipe2(ends, O_CLOEXEC) < 0) throw std::system_error(errno, std::generic_category());
    // The default is the time of day, which jumps when a Pi finds a network.
    int clock = CLOCK_MONOTONIC;
    ioctl(device, EVIOCSCLOCKID, &clock);
    std::thread(relay, device, ends[1]).detach();
  } catch (const std::system_error& error) {
    for (const int descriptor : {device, ends[0], ends[1]}) close(descriptor);
    return fail(env, error.what());
  }
  napi_value result = nullptr;
  napi_create_int32(env, ends[0], &result);
  return result;
}

napi_value grabInput(napi_env env, napi_callback_info info) {
  const auto values = arguments<2>(env, info);
  const unsigned long grab = toBool(env, values[1]);
  napi_value result = nullptr;
  napi_get_boolean(env, ioctl(toUint(env, values[0]), EVIOCGRAB, grab) == 0 || errno != EBUSY, &result);
  return result;
}

}  // namespace

void defineInput(napi_env env, napi_value exports) {
  define(env, exports, "relayInput", relayInput);
  define(env, exports, "grabInput", grabInput);
}

}  // namespace sallen
