#pragma once
#include <jack/types.h>

#include <cstdint>
#include <functional>
#include <string>

// PortAudio waits ten minutes for a JACK server that has died, and aborts the process if closing then
// fails. These hooks sit between PortAudio and libjack, and give it a way down that does neither.
namespace sallen::jack {

// PortAudio's client, or null without a server. For the thread that scans.
jack_client_t* client();

// For any thread. Calls `use` if there is a client, which is not closed meanwhile.
void borrowClient(const std::function<void(jack_client_t*)>& use);

// Names a port that the stream is connected to. It counts for `lost` and `latencyFrames`.
void watch(const std::string& port);

// Whether the server has gone or changed its rate, or a watched port has gone.
// Safe on the audio thread.
bool lost();

// Whether the server has run periods without this client since the last call. In the callback only.
bool takeSkip();

// The watched port that went first, or nothing.
std::string lostPort();

// The server's rate, or 0 if it does not run. Waits for a first period: until then PipeWire answers with the
// rate that was asked of it, and that is what PortAudio lists.
uint32_t rate();

// The server's period, which PortAudio may cut into several callbacks. Safe on the audio thread.
uint32_t periodFrames();

// What the server reckons the way in and the way out to take.
uint32_t latencyFrames();

// Calls `openStream`. If PortAudio is kept waiting for a period, it is made to return, and the server is lost.
void openWithinLimit(const std::function<void()>& openStream);

// Calls `closeStream` in such a way that PortAudio never waits for the server.
void closeWithoutServer(const std::function<void()>& closeStream);

}  // namespace sallen::jack
