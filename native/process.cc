// System calls that Node 20 lacks.
#include <dirent.h>
#include <fcntl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <cstdlib>
#include <cstring>

#include "binding.h"

namespace sallen {
namespace {

napi_value failWithErrno(napi_env env, const std::string& what, int error) {
  return fail(env, what + ": " + strerror(error));
}

// A path that begins with @ is in the abstract namespace, as sd_notify(3) has it.
napi_value sendDatagram(napi_env env, napi_callback_info info) {
  const auto values = arguments<2>(env, info);
  const std::string path = toString(env, values[0]), text = toString(env, values[1]);
  sockaddr_un address{};
  address.sun_family = AF_UNIX;
  if (path.size() >= sizeof address.sun_path) return failWithErrno(env, path, ENAMETOOLONG);
  path.copy(address.sun_path, path.size());
  if (address.sun_path[0] == '@') address.sun_path[0] = '\0';

  const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (descriptor < 0) return failWithErrno(env, path, errno);
  const ssize_t sent = sendto(descriptor, text.data(), text.size(), MSG_NOSIGNAL,
                              reinterpret_cast<sockaddr*>(&address), offsetof(sockaddr_un, sun_path) + path.size());
  const int error = errno;
  close(descriptor);
  return sent < 0 ? failWithErrno(env, path, error) : nullptr;
}

std::vector<char*> pointersTo(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

// Node marks even the standard streams close-on-exec, and the audio libraries leave some of theirs unmarked.
void keepOnlyStandardStreams() {
  DIR* folder = opendir("/proc/self/fd");
  if (!folder) return;
  while (const dirent* entry = readdir(folder)) {
    const int descriptor = atoi(entry->d_name);
    fcntl(descriptor, F_SETFD, descriptor > STDERR_FILENO ? FD_CLOEXEC : 0);
  }
  closedir(folder);
}

napi_value replaceProcess(napi_env env, napi_callback_info info) {
  const auto values = arguments<2>(env, info);
  std::vector<std::string> command = toStrings(env, values[0]), environment = toStrings(env, values[1]);
  keepOnlyStandardStreams();
  execve(command.at(0).c_str(), pointersTo(command).data(), pointersTo(environment).data());
  return failWithErrno(env, command[0], errno);
}

napi_value exitNow(napi_env env, napi_callback_info info) { _exit(toUint(env, arguments<1>(env, info)[0])); }

}  // namespace

void defineProcess(napi_env env, napi_value exports) {
  define(env, exports, "sendDatagram", sendDatagram);
  define(env, exports, "replaceProcess", replaceProcess);
  define(env, exports, "exitNow", exitNow);
}

}  // namespace sallen
