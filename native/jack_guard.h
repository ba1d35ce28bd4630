#pragma once
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

// PortAudio waits ten minutes for a JACK server that has died, and aborts the process if closing then
// fails. These hooks sit between PortAudio and libjack, and give it a way down that does neither.
namespace sallen::jack {

// Whether the server has gone or changed its rate, or a port that the stream was connected to has gone.
// Safe on the audio thread.
bool lost();

// The server's rate, or 0 if it does not run. Waits for a first period: until then PipeWire answers with the
// rate that was asked of it, and that is what PortAudio lists.
uint32_t rate();

// The server's period, which PortAudio may cut into several callbacks. Safe on the audio thread.
uint32_t periodFrames();

// What the server reckons the way in and the way out to take.
uint32_t latencyFrames();

// The sound card's ports, as opposed to other programs'. Empty without a server.
std::vector<std::string> physicalPorts();

// Calls `openStream`. If PortAudio is kept waiting for a period, it is made to return, and the server is lost.
void openWithinLimit(const std::function<void()>& openStream);

// Calls `closeStream` in such a way that PortAudio never waits for the server.
void closeWithoutServer(const std::function<void()>& closeStream);

}  // namespace sallen::jack
