// The audio thread's loop. It is here and not in JavaScript, which V8 would compile and collect while it plays.
// src/daemon/audio/thread/shared.ts describes the memory that it shares with the main thread.
#include <algorithm>
#include <atomic>

#include "binding.h"
#include "stream.h"

namespace sallen {
namespace {

constexpr size_t kStopSignal = 1;
constexpr size_t kTapLanes = 4;

// The reader's side of the triple buffer.
class Targets {
 public:
  Targets(napi_env env, napi_value processor, napi_value shared)
      : engine_(env, processor, "targets"), copies_(env, shared, "targets"), turns_(env, shared, "turns") {}

  // Returns whether there were new targets. Then, or if `always`, the engine has been given them.
  bool poll(bool always) {
    auto &middle = turns_.data[0], &own = turns_.data[1];
    const bool fresh = middle & kFresh;
    if (fresh) own = middle.exchange(own) & kIndex;
    if (fresh || always) std::copy_n(copies_.data + own * engine_.length, engine_.length, engine_.data);
    return fresh;
  }

 private:
  static constexpr int32_t kIndex = 3, kFresh = 4;
  const View<double> engine_, copies_;
  const View<std::atomic<int32_t>> turns_;
};

class Tap {
 public:
  Tap(napi_env env, napi_value processor, napi_value tap)
      : period_(env, processor, "tap"), ring_(env, tap, "samples"), written_(env, tap, "written") {}

  void append(uint32_t frames) {
    const size_t start = (written_.data[0] * kTapLanes) % ring_.length, count = frames * kTapLanes;
    const size_t untilEnd = std::min(count, ring_.length - start);
    std::copy_n(period_.data, untilEnd, ring_.data + start);
    std::copy_n(period_.data + untilEnd, count - untilEnd, ring_.data);
    written_.data[0] += frames;
  }

 private:
  const View<float> period_, ring_;
  const View<std::atomic<uint32_t>> written_;
};

// Small integers cross without an allocation. Returns 0 if the engine threw.
template <typename... Numbers>
uint32_t call(napi_env env, napi_value function, Numbers... numbers) {
  napi_handle_scope scope = nullptr;
  napi_open_handle_scope(env, &scope);
  const std::array<napi_value, sizeof...(numbers)> values{fromUint(env, numbers)...};
  napi_value result = nullptr;
  const bool returned = napi_call_function(env, function, function, values.size(), values.data(), &result) == napi_ok;
  const uint32_t number = returned ? toUint(env, result) : 0;
  napi_close_handle_scope(env, scope);
  return number;
}

napi_value play(napi_env env, napi_callback_info info) {
  const auto [processor, shared] = arguments<2>(env, info);
  const napi_value exports = property(env, processor, "exports"), playPeriod = property(env, exports, "play");
  const View<float> readings(env, processor, "readings"), published(env, shared, "readings");
  const View<std::atomic<int32_t>> signals(env, shared, "signals");
  Targets targets(env, processor, shared);
  Tap tap(env, processor, property(env, shared, "tap"));

  targets.poll(true);
  call(env, property(env, exports, "reset"));
  uint32_t frames = 0;
  while ((frames = awaitPeriod()) > 0) {
    const bool goesOn = call(env, playPeriod, frames, targets.poll(false), signals.data[kStopSignal] != 0);
    std::copy_n(readings.data, readings.length, published.data);
    tap.append(frames);
    if (!goesOn) break;
  }
  return fromUint(env, frames);
}

}  // namespace

void definePlay(napi_env env, napi_value exports) { define(env, exports, "play", play); }

}  // namespace sallen
