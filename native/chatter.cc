#include "chatter.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <string_view>

namespace sallen::chatter {
namespace {

std::mutex mutex;
char text[16384];
size_t length = 0;
thread_local bool capturing = false;

// It may run on the audio thread, so it drops text rather than wait or grow.
ssize_t collect(void*, const char* data, size_t size) {
  // After a failed assertion nobody is left to take the text.
  const bool isFatal = std::string_view(data, size).find("Assertion") != std::string_view::npos;
  if (isFatal || (gettid() == getpid() && !capturing)) return write(STDERR_FILENO, data, size);
  const std::unique_lock<std::mutex> lock(mutex, std::try_to_lock);
  if (lock) length = std::copy_n(data, std::min(size, sizeof text - length), text + length) - text;
  return size;
}

void divertStderr() {
  FILE* stream = fopencookie(nullptr, "w", {nullptr, collect, nullptr, nullptr});
  if (!stream) return;
  setvbuf(stream, nullptr, _IONBF, 0);
  stderr = stream;
}

}  // namespace

Capture::Capture() {
  static std::once_flag once;
  std::call_once(once, divertStderr);
  capturing = true;
}

Capture::~Capture() { capturing = false; }

std::string take() {
  const std::lock_guard<std::mutex> lock(mutex);
  const std::string taken(text, length);
  length = 0;
  return taken;
}

}  // namespace sallen::chatter
