// PortAudio lists its devices when it is initialised. `scan` keeps it so, which keeps their ids valid.
#include <pa_jack.h>
#include <pa_linux_alsa.h>

#include <cstdlib>

#include "GetDevices.h"
#include "binding.h"
#include "chatter.h"
#include "interpose.h"
#include "jack_guard.h"
#include "jack_ports.h"
#include "naudiodonUtil.h"

static bool withAlsa = true;
static bool withServer = true;
static std::string pipeWireProperties;

// Listing ALSA's devices opens each for a moment, which is slow and can take a card from under a sound
// server that is starting. It is left out while only a server will do.
INTERPOSE PaError PaAlsa_Initialize(void** hostApi, PaHostApiIndex index) {
  return withAlsa ? REAL(PaAlsa_Initialize)(hostApi, index) : paNoError;
}

// PipeWire's libjack leaks a thread each time it finds no server, so it is only asked when there is one.
// It takes a client's properties from the environment, which a Worker's JavaScript cannot change.
INTERPOSE PaError PaJack_Initialize(void** hostApi, PaHostApiIndex index) {
  if (!withServer) return paNoError;
  const char* given = getenv("PIPEWIRE_PROPS");
  // Adding a variable could move the environment from under another thread, so this only replaces one.
  if (!given) return REAL(PaJack_Initialize)(hostApi, index);
  const std::string before = given;
  setenv("PIPEWIRE_PROPS", pipeWireProperties.c_str(), 1);
  const PaError error = REAL(PaJack_Initialize)(hostApi, index);
  setenv("PIPEWIRE_PROPS", before.c_str(), 1);
  return error;
}

// OSS only ever shows ALSA's cards a second time.
INTERPOSE PaError PaOSS_Initialize(void**, PaHostApiIndex) { return paNoError; }

namespace sallen {
namespace {

// naudiodon leaves PortAudio initialised once more after each failure, hence the loop.
napi_value release(napi_env, napi_callback_info) {
  const chatter::Capture capture;
  while (Pa_Terminate() == paNoError) continue;
  return nullptr;
}

napi_value scan(napi_env env, napi_callback_info info) {
  release(env, info);
  const chatter::Capture capture;
  const auto [alsa, server, properties] = arguments<3>(env, info);
  withAlsa = toBool(env, alsa);
  withServer = toBool(env, server);
  pipeWireProperties = toString(env, properties);
  PaJack_SetClientName("sallen");
  PaAlsa_SetRetriesBusy(5);
  const PaError error = Pa_Initialize();
  if (error != paNoError) return fail(env, std::string("PortAudio did not start: ") + Pa_GetErrorText(error));
  return streampunk::getDevices(env, info);
}

napi_value serverPorts(napi_env env, napi_callback_info) {
  napi_value array = nullptr;
  napi_create_array(env, &array);
  uint32_t count = 0;
  for (const jack::Port& port : jack::ports()) {
    napi_value object = nullptr;
    napi_create_object(env, &object);
    napi_set_named_property(env, object, "name", fromString(env, port.name));
    napi_set_named_property(env, object, "alias", fromString(env, port.alias));
    naud_set_uint32(env, object, "serial", port.serial);
    naud_set_bool(env, object, "source", port.isSource);
    naud_set_bool(env, object, "physical", port.isPhysical);
    naud_set_bool(env, object, "connected", port.isConnected);
    napi_set_element(env, array, count++, object);
  }
  return array;
}

napi_value serverRate(napi_env env, napi_callback_info) {
  napi_value rate = nullptr;
  napi_create_uint32(env, jack::rate(), &rate);
  return rate;
}

napi_value takeChatter(napi_env env, napi_callback_info) { return fromString(env, chatter::take()); }

}  // namespace

void defineDevices(napi_env env, napi_value exports) {
  define(env, exports, "scan", scan);
  define(env, exports, "release", release);
  define(env, exports, "serverPorts", serverPorts);
  define(env, exports, "serverRate", serverRate);
  define(env, exports, "takeChatter", takeChatter);
}

}  // namespace sallen
