#include "jack_guard.h"

#include <jack/jack.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "interpose.h"

namespace {

constexpr std::chrono::seconds kOpenLimit{2};
constexpr int kFirstCycleLimitMs = 500;
constexpr uint32_t kLongestGapSeconds = 5;

// PortAudio has one client, from Pa_Initialize to Pa_Terminate.
std::atomic<jack_client_t*> theClient{nullptr};
std::mutex borrowMutex;
JackShutdownCallback tellPortAudio = nullptr;
JackProcessCallback runPortAudio = nullptr;
void* portAudio = nullptr;
std::atomic<bool> isLost{false};
std::atomic<uint32_t> firstRate{0};

// The server's thread has these three.
jack_nframes_t nextFrame = 0;
uint32_t framesSeen = 0;
bool hasSkipped = false;

std::mutex connectedMutex;
std::vector<std::string> connected;
std::string gone;

// Told that the server is down, PortAudio frees its stream but keeps it listed, and would write to it if told again.
std::mutex tellingMutex;
bool mayTell = false;

void allowTelling(bool allowed) {
  const std::lock_guard<std::mutex> lock(tellingMutex);
  mayTell = allowed;
}

void onShutdown(void*) {
  isLost = true;
  const std::lock_guard<std::mutex> lock(tellingMutex);
  if (mayTell) tellPortAudio(portAudio);
}

// PipeWire goes on without a client that is late, and tells it of no xrun. The gap shows in the frame count.
// That count also jumps when the graph moves to another card's clock, so a new client's first second is ignored.
void noteGap(jack_nframes_t frames, uint32_t rate) {
  const jack_nframes_t now = jack_last_frame_time(theClient), gap = now - nextFrame;
  if (framesSeen < rate) framesSeen += frames;
  else if (gap >= frames && gap < kLongestGapSeconds * rate) hasSkipped = true;
  nextFrame = now + frames;
}

// PipeWire may change its rate at any time. The stream is then opened anew, or the filter would be out of tune.
int onCycle(jack_nframes_t frames, void* argument) {
  const uint32_t rate = jack_get_sample_rate(theClient);
  if (firstRate == 0) firstRate = rate;
  if (firstRate != rate) isLost = true;
  noteGap(frames, rate);
  return runPortAudio(frames, argument);
}

// When a card is unplugged under PipeWire, its ports go and the periods keep coming.
void onPortChange(jack_port_id_t id, int registered, void* owner) {
  const jack_port_t* port = registered ? nullptr : jack_port_by_id(static_cast<jack_client_t*>(owner), id);
  const char* name = port ? jack_port_name(port) : nullptr;
  const std::lock_guard<std::mutex> lock(connectedMutex);
  if (!name || std::count(connected.begin(), connected.end(), name) == 0) return;
  if (gone.empty()) gone = name;
  isLost = true;
}

}  // namespace

INTERPOSE void jack_on_shutdown(jack_client_t* opened, JackShutdownCallback callback, void* argument) {
  theClient = opened;
  tellPortAudio = callback;
  portAudio = argument;
  isLost = false;
  allowTelling(true);
  REAL(jack_on_shutdown)(opened, onShutdown, nullptr);
  jack_set_port_registration_callback(opened, onPortChange, opened);
}

INTERPOSE int jack_set_process_callback(jack_client_t* owner, JackProcessCallback callback, void* argument) {
  runPortAudio = callback;
  firstRate = 0;
  framesSeen = 0;
  return REAL(jack_set_process_callback)(owner, onCycle, argument);
}

// PortAudio asserts that these three succeed. This one is needed even when the server has died: PipeWire 1.4
// frees the buffers of a port twice if the port is still there when its client closes.
INTERPOSE int jack_port_unregister(jack_client_t* owner, jack_port_t* port) {
  allowTelling(false);  // The stream is freed next.
  REAL(jack_port_unregister)(owner, port);
  return 0;
}

// PipeWire's own jack_client_close calls jack_deactivate, so the client is forgotten before it is closed.
INTERPOSE int jack_client_close(jack_client_t* owner) {
  std::unique_lock<std::mutex> borrowed(borrowMutex);
  const bool isOpen = theClient.exchange(nullptr) == owner;
  borrowed.unlock();
  if (isOpen) REAL(jack_client_close)(owner);
  const std::lock_guard<std::mutex> lock(connectedMutex);
  connected.clear();
  gone.clear();
  return 0;
}

// Before it closes the client, PortAudio destroys what its shutdown callback uses. So it is closed here.
INTERPOSE int jack_deactivate(jack_client_t* owner) {
  REAL(jack_deactivate)(owner);
  return jack_client_close(owner);
}

namespace sallen::jack {

jack_client_t* client() { return theClient; }

void borrowClient(const std::function<void(jack_client_t*)>& use) {
  const std::lock_guard<std::mutex> lock(borrowMutex);
  if (theClient) use(theClient);
}

void watch(const std::string& port) {
  const std::lock_guard<std::mutex> lock(connectedMutex);
  connected.push_back(port);
}

bool takeSkip() { return std::exchange(hasSkipped, false); }

bool lost() { return isLost; }

std::string lostPort() {
  const std::lock_guard<std::mutex> lock(connectedMutex);
  return gone;
}

uint32_t rate() {
  for (int ms = 0; theClient && firstRate == 0 && ms < kFirstCycleLimitMs; ms++)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return theClient ? firstRate.load() : 0;
}

uint32_t periodFrames() { return jack_get_buffer_size(theClient); }

uint32_t latencyFrames() {
  uint32_t capture = 0, playback = 0;
  // Only this thread changes the list, so it reads it without the lock.
  for (const std::string& name : connected) {
    jack_port_t* port = jack_port_by_name(theClient, name.c_str());
    if (!port) continue;
    const bool captures = jack_port_flags(port) & JackPortIsOutput;
    jack_latency_range_t range{};
    jack_port_get_latency_range(port, captures ? JackCaptureLatency : JackPlaybackLatency, &range);
    uint32_t& longest = captures ? capture : playback;
    longest = std::max(longest, range.max);
  }
  return capture + playback;
}

// Once the client is deactivated no callback runs, whether the server lives or not. PortAudio's waits for
// one are then ended by telling it, until it returns, that the server is down.
static void abandonServer(const std::future<void>& returned) {
  while (returned.wait_for(std::chrono::milliseconds(1)) == std::future_status::timeout) onShutdown(nullptr);
}

void openWithinLimit(const std::function<void()>& openStream) {
  std::promise<void> returning;
  std::thread watcher([returned = returning.get_future()] {
    if (returned.wait_for(kOpenLimit) == std::future_status::ready) return;
    isLost = true;
    REAL(jack_deactivate)(theClient);
    abandonServer(returned);
  });
  openStream();
  returning.set_value();
  watcher.join();
}

void closeWithoutServer(const std::function<void()>& closeStream) {
  REAL(jack_deactivate)(theClient);
  std::promise<void> returning;
  std::thread teller(abandonServer, returning.get_future());
  closeStream();
  returning.set_value();
  teller.join();
}

}  // namespace sallen::jack
