// The one stream of the process. naudiodon opens and closes it; its periods go through an Exchange in
// place of naudiodon's queues. Everything but `onPeriod` runs on the thread that opened it.
#include "stream.h"

#include <pa_linux_alsa.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "PaContext.h"
#include "alsa_guard.h"
#include "binding.h"
#include "chatter.h"
#include "clock.h"
#include "exchange.h"
#include "jack_guard.h"
#include "jack_ports.h"
#include "naudiodonUtil.h"
#include "realtime.h"

namespace sallen {
namespace {

// A device is lost after so many waits in a row. Counting waits rather than time means that a process
// which was frozen does not blame the device.
constexpr int64_t kWaitNs = 50 * kNsPerMs;
constexpr int kWaitsUntilLost = 12;

struct Stream {
  std::optional<streampunk::PaContext> context;
  std::optional<Exchange> exchange;
  std::optional<Realtime> realtime;
  // Keeps JavaScript's buffers from being collected while the callback writes to them.
  napi_ref memory = nullptr;
  bool isJack = false;
};

// Never destroyed: at exit the callback may still be running.
Stream& stream = *new Stream;

int onPeriod(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo*,
             PaStreamCallbackFlags flags, void*) {
  const bool skipped = stream.isJack && jack::takeSkip();
  const bool xrun = skipped || (flags & (paInputUnderflow | paInputOverflow | paOutputUnderflow | paOutputOverflow));
  const uint32_t period = stream.isJack ? jack::periodFrames() : frames;
  stream.exchange->offer(static_cast<const float*>(input), static_cast<float*>(output), frames, period, xrun);
  return paContinue;
}

bool threw(napi_env env) {
  bool pending = false;
  napi_is_exception_pending(env, &pending);
  return pending;
}

napi_value close(napi_env env, napi_callback_info) {
  const chatter::Capture capture;
  if (stream.exchange) stream.exchange->leave();
  stream.realtime.reset();
  if (stream.context && stream.context->stream()) {
    const auto stop = [] { stream.context->stop(streampunk::PaContext::eStopFlag::ABORT); };
    if (stream.isJack) jack::closeWithoutServer(stop);
    else stop();
  }
  stream.context.reset();
  stream.exchange.reset();
  if (stream.memory) napi_delete_reference(env, std::exchange(stream.memory, nullptr));
  return nullptr;
}

// One side of the stream, as JavaScript asks for it.
struct Side {
  napi_value options;
  uint32_t channels = 0;
  // ALSA's own name for a device that is not opened through PortAudio's list.
  std::string pcm;
  PaAlsaStreamInfo alsa{};
  std::vector<jack::Link> links;

  Side(napi_env env, napi_value given, bool isInput) : options(given) {
    napi_valuetype type = napi_undefined;
    napi_typeof(env, options, &type);
    if (type != napi_object) return;
    channels = toUint(env, property(env, options, "channelCount"));
    pcm = toString(env, property(env, options, "pcm"));
    for (const napi_value link : toValues(env, property(env, options, "links")))
      links.push_back({isInput, toUint(env, property(env, link, "channel")), toString(env, property(env, link, "port"))});
  }

  void* hostInfo() {
    if (pcm.empty()) return nullptr;
    PaAlsa_InitializeStreamInfo(&alsa);
    alsa.deviceString = pcm.c_str();
    return &alsa;
  }
};

void start(napi_env env, Side& in, Side& out) {
  stream.context.emplace(env, in.options, out.options, onPeriod, in.hostInfo(), out.hostInfo());
  if (!threw(env)) stream.context->start(env);
}

void startOnServer(napi_env env, Side& in, Side& out) {
  const PaDeviceInfo* listed = Pa_GetDeviceInfo(toUint(env, property(env, out.options, "deviceId")));
  if (!listed || !jack::client()) return static_cast<void>(fail(env, "The sound server has gone"));
  const uint32_t channels = std::max(in.channels, out.channels);
  auto* standIn = const_cast<PaDeviceInfo*>(listed);
  standIn->maxInputChannels = standIn->maxOutputChannels = static_cast<int>(channels);
  jack::openWithinLimit([&] { jack::openStandIn(out.links[0].port, channels, [&] { start(env, in, out); }); });
  for (const Side* side : {&in, &out})
    for (const jack::Link& link : side->links)
      if (!threw(env) && !jack::connect(link)) fail(env, "The server did not connect " + link.port);
}

napi_value open(napi_env env, napi_callback_info info) {
  const chatter::Capture capture;
  const auto [options, memory] = arguments<2>(env, info);
  if (Pa_GetDeviceCount() < 0 || stream.context) return fail(env, "Scan before opening, and close before opening again");
  Side in(env, property(env, options, "inOptions"), true), out(env, property(env, options, "outOptions"), false);

  Buffers buffers{};
  const View<float> input(env, memory, "input"), output(env, memory, "output");
  const View<std::atomic<int32_t>> counters(env, memory, "counters");
  buffers.input = input.data;
  buffers.output = output.data;
  buffers.counters = counters.data;
  buffers.inputChannels = in.channels;
  buffers.outputChannels = out.channels;
  buffers.capacityFrames = buffers.outputChannels ? output.length / buffers.outputChannels : 0;
  const uint32_t rate = toUint(env, property(env, out.options, "sampleRate"));
  if (!rate || !buffers.capacityFrames || counters.length < kCounterCount ||
      input.length < size_t{buffers.capacityFrames} * buffers.inputChannels)
    return fail(env, "The buffers do not fit the stream");

  stream.isJack = !out.links.empty();
  napi_create_reference(env, memory, 1, &stream.memory);
  stream.exchange.emplace(buffers, rate);
  PaAlsa_SetNumPeriods(toUint(env, property(env, options, "periods")));
  if (stream.isJack) startOnServer(env, in, out);
  else start(env, in, out);
  if (threw(env)) return close(env, info);
  if (stream.isJack || alsa::playback().frames == 0) return nullptr;

  napi_value granted = nullptr;
  napi_create_object(env, &granted);
  naud_set_uint32(env, granted, "inputFrames", in.channels ? alsa::capture().periodFrames : 0);
  naud_set_uint32(env, granted, "outputFrames", alsa::playback().periodFrames);
  naud_set_uint32(env, granted, "bufferFrames", alsa::playback().frames);
  return granted;
}

// ALSA starts both sides together with the output's buffer full, so that buffer is the whole delay.
// PortAudio reports it less one period, and adds what it holds back to make up periods of another size.
uint32_t latencyFrames(uint32_t callbackFrames) {
  if (stream.isJack) return std::max(jack::latencyFrames(), jack::periodFrames());
  const uint32_t periodFrames = alsa::playback().periodFrames;
  const PaStreamInfo* opened = Pa_GetStreamInfo(stream.context->stream());
  return std::lround(opened->outputLatency * opened->sampleRate) + (periodFrames ? periodFrames : callbackFrames);
}

napi_value exchange(napi_env env, napi_callback_info) { return fromUint(env, awaitPeriod()); }

// One period shows that the device runs, how long its periods are, and which thread it calls on.
napi_value prime(napi_env env, napi_callback_info) {
  const uint32_t frames = awaitPeriod();
  if (frames == 0) return nullptr;
  stream.exchange->leave();
  napi_value result = nullptr;
  napi_create_object(env, &result);
  naud_set_uint32(env, result, "latencyFrames", latencyFrames(frames));
  naud_set_bool(env, result, "realtime", stream.realtime.emplace(stream.exchange->callbackThread()).granted());
  return result;
}

napi_value lostPort(napi_env env, napi_callback_info) { return fromString(env, jack::lostPort()); }

}  // namespace

uint32_t awaitPeriod() {
  uint32_t frames = 0;
  for (int waits = 0; stream.exchange && frames == 0 && waits < kWaitsUntilLost; waits++) {
    if (stream.isJack && jack::lost()) break;
    frames = stream.exchange->next(kWaitNs);
  }
  return frames;
}

void defineStream(napi_env env, napi_value exports) {
  define(env, exports, "open", open);
  define(env, exports, "exchange", exchange);
  define(env, exports, "prime", prime);
  define(env, exports, "lostPort", lostPort);
  define(env, exports, "close", close);
}

}  // namespace sallen
