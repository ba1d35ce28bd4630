#include "exchange.h"

#include <unistd.h>

#include <algorithm>

#include "clock.h"

namespace sallen {

// A late answer is an xrun either way. The limit only keeps a stuck Worker from holding up a sound server.
constexpr int64_t kAnswerLimitNs = 100 * kNsPerMs;

Exchange::Exchange(const Buffers& buffers, uint32_t rate) : buffers_(buffers), rate_(rate) {
  sem_init(&offered_, 0, 0);
  sem_init(&answered_, 0, 0);
  buffers_.counters[kWorstUs] = 0;
}

Exchange::~Exchange() {
  sem_destroy(&offered_);
  sem_destroy(&answered_);
}

void Exchange::offer(const float* input, float* output, uint32_t frames, uint32_t periodFrames, bool xrun) {
  const uint32_t ins = buffers_.inputChannels, outs = buffers_.outputChannels;
  if (!attended_) {
    std::fill_n(output, frames * outs, 0.0f);
    return;
  }
  if (callbackThread_ == 0) callbackThread_ = gettid();
  buffers_.counters[kPeriodFrames] = periodFrames;
  const int64_t startNs = nowNs();
  const int64_t deadlineNs = startNs + kAnswerLimitNs + frames * kNsPerSecond / rate_;

  // While the Worker still holds a period that was given up on, this one is skipped: delay never piles up.
  uint32_t done = 0;
  while (done < frames && pending_ == 0) {
    const uint32_t count = std::min(frames - done, buffers_.capacityFrames);
    if (input) std::copy_n(input + done * ins, count * ins, buffers_.input);
    pending_ = count;
    sem_post(&offered_);
    if (!awaitAnswer(deadlineNs)) break;
    std::copy_n(buffers_.output, count * outs, output + done * outs);
    done += count;
  }
  std::fill_n(output + done * outs, (frames - done) * outs, 0.0f);

  const int64_t tookUs = std::min<int64_t>((nowNs() - startNs) / 1000, INT32_MAX);
  if (attended_ && (xrun || done < frames)) add(kXruns, 1);
  add(kFrames, frames);
  add(kBusyUs, tookUs);
  if (tookUs > buffers_.counters[kWorstUs]) buffers_.counters[kWorstUs] = static_cast<int32_t>(tookUs);
}

uint32_t Exchange::next(int64_t limitNs) {
  attended_ = true;
  answer();
  holding_ = waitUntil(offered_, nowNs() + limitNs);
  return holding_ ? pending_.load() : 0;
}

void Exchange::leave() {
  answer();
  attended_ = false;
  sem_post(&answered_);
}

// A post may be left over from an answer that came too late, so `pending_` has the last word.
bool Exchange::awaitAnswer(int64_t deadlineNs) {
  while (attended_ && waitUntil(answered_, deadlineNs))
    if (pending_ == 0) return true;
  return pending_ == 0;
}

void Exchange::answer() {
  if (!holding_) return;
  holding_ = false;
  pending_ = 0;
  sem_post(&answered_);
}

void Exchange::add(Counter counter, int64_t amount) {
  buffers_.counters[counter].fetch_add(static_cast<int32_t>(amount), std::memory_order_relaxed);
}

}  // namespace sallen
