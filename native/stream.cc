// The one stream of the process. naudiodon opens and closes it; its periods go through an Exchange in
// place of naudiodon's queues. Everything but `onPeriod` runs on the thread that opened it.
#include <pa_linux_alsa.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "PaContext.h"
#include "binding.h"
#include "chatter.h"
#include "clock.h"
#include "exchange.h"
#include "jack_guard.h"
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
  bool isJack = false;
};

// Never destroyed: at exit the callback may still be running.
Stream& stream = *new Stream;

int onPeriod(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo*,
             PaStreamCallbackFlags flags, void*) {
  const bool xrun = flags & (paInputUnderflow | paInputOverflow | paOutputUnderflow | paOutputOverflow);
  const uint32_t period = stream.isJack ? jack::periodFrames() : frames;
  stream.exchange->offer(static_cast<const float*>(input), static_cast<float*>(output), frames, period, xrun);
  return paContinue;
}

template <typename Element>
Element* elements(napi_env env, napi_value array, size_t& length) {
  void* data = nullptr;
  napi_get_typedarray_info(env, array, nullptr, &length, &data, nullptr, nullptr);
  return static_cast<Element*>(data);
}

bool threw(napi_env env) {
  bool pending = false;
  napi_is_exception_pending(env, &pending);
  return pending;
}

napi_value close(napi_env, napi_callback_info) {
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
  return nullptr;
}

napi_value open(napi_env env, napi_callback_info info) {
  const chatter::Capture capture;
  const auto [options, memory] = arguments<2>(env, info);
  const napi_value in = property(env, options, "inOptions"), out = property(env, options, "outOptions");
  const PaDeviceInfo* device = Pa_GetDeviceInfo(toUint(env, property(env, out, "deviceId")));
  if (!device || stream.context) return fail(env, "Scan before opening, and close before opening again");
  napi_valuetype inType = napi_undefined;
  napi_typeof(env, in, &inType);

  Buffers buffers{};
  size_t inputLength = 0, outputLength = 0, counterCount = 0;
  buffers.input = elements<float>(env, property(env, memory, "input"), inputLength);
  buffers.output = elements<float>(env, property(env, memory, "output"), outputLength);
  buffers.counters = elements<std::atomic<int32_t>>(env, property(env, memory, "counters"), counterCount);
  buffers.inputChannels = inType == napi_object ? toUint(env, property(env, in, "channelCount")) : 0;
  buffers.outputChannels = toUint(env, property(env, out, "channelCount"));
  buffers.capacityFrames = buffers.outputChannels ? outputLength / buffers.outputChannels : 0;
  const uint32_t rate = toUint(env, property(env, out, "sampleRate"));
  if (!rate || !buffers.capacityFrames || counterCount < kCounterCount ||
      inputLength < size_t{buffers.capacityFrames} * buffers.inputChannels)
    return fail(env, "The buffers do not fit the stream");

  stream.isJack = Pa_GetHostApiInfo(device->hostApi)->type == paJACK;
  stream.exchange.emplace(buffers, rate);
  PaAlsa_SetNumPeriods(toUint(env, property(env, options, "periods")));
  const auto start = [&] {
    stream.context.emplace(env, in, out, onPeriod);
    if (!threw(env)) stream.context->start(env);
  };
  if (stream.isJack) jack::openWithinLimit(start);
  else start();
  return threw(env) ? close(env, info) : nullptr;
}

// ALSA starts both sides together with the output's buffer full, so that buffer is the whole delay.
// PortAudio reports it less one period.
uint32_t latencyFrames(uint32_t periodFrames) {
  if (stream.isJack) return std::max(jack::latencyFrames(), jack::periodFrames());
  const PaStreamInfo* opened = Pa_GetStreamInfo(stream.context->stream());
  return std::lround(opened->outputLatency * opened->sampleRate) + periodFrames;
}

uint32_t awaitPeriod() {
  uint32_t frames = 0;
  for (int waits = 0; stream.exchange && frames == 0 && waits < kWaitsUntilLost; waits++) {
    if (stream.isJack && jack::lost()) break;
    frames = stream.exchange->next(kWaitNs);
  }
  return frames;
}

napi_value exchange(napi_env env, napi_callback_info) {
  napi_value frames = nullptr;
  napi_create_uint32(env, awaitPeriod(), &frames);
  return frames;
}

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

}  // namespace

void defineStream(napi_env env, napi_value exports) {
  define(env, exports, "open", open);
  define(env, exports, "exchange", exchange);
  define(env, exports, "prime", prime);
  define(env, exports, "close", close);
}

}  // namespace sallen
