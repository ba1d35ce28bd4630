// What RtMidi's Node binding cannot set on the ALSA sequencer clients that it opens.
#include <dirent.h>
#include <sound/asequencer.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "binding.h"

namespace sallen {
namespace {

// The most that the kernel gives one client. It starts with 200.
constexpr int inputQueueEvents = 2000;

bool isSequencer(DIR* folder, const char* entry) {
  char path[32];
  const ssize_t length = readlinkat(dirfd(folder), entry, path, sizeof path);
  return length > 0 && std::string_view(path, length) == "/dev/snd/seq";
}

// A refusal leaves a client that works as RtMidi made it, so none is reported.
void claim(int descriptor, const std::string& name) {
  snd_seq_client_info info{};
  if (ioctl(descriptor, SNDRV_SEQ_IOCTL_CLIENT_ID, &info.client) < 0) return;
  if (ioctl(descriptor, SNDRV_SEQ_IOCTL_GET_CLIENT_INFO, &info) < 0) return;
  if (std::string_view(info.name).rfind("RtMidi ", 0) != 0) return;
  snprintf(info.name, sizeof info.name, "%s", name.c_str());
  ioctl(descriptor, SNDRV_SEQ_IOCTL_SET_CLIENT_INFO, &info);

  snd_seq_client_pool pool{};
  pool.client = info.client;
  if (ioctl(descriptor, SNDRV_SEQ_IOCTL_GET_CLIENT_POOL, &pool) < 0 || pool.input_pool == 0) return;
  pool.input_pool = inputQueueEvents;
  ioctl(descriptor, SNDRV_SEQ_IOCTL_SET_CLIENT_POOL, &pool);
}

napi_value claimMidiClients(napi_env env, napi_callback_info info) {
  const std::string name = toString(env, arguments<1>(env, info)[0]);
  DIR* folder = opendir("/proc/self/fd");
  if (!folder) return nullptr;
  while (const dirent* entry = readdir(folder)) {
    if (isSequencer(folder, entry->d_name)) claim(atoi(entry->d_name), name);
  }
  closedir(folder);
  return nullptr;
}

}  // namespace

void defineSequencer(napi_env env, napi_value exports) { define(env, exports, "claimMidiClients", claimMidiClients); }

}  // namespace sallen
