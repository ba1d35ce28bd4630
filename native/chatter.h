#pragma once
#include <string>

// ALSA, JACK and PortAudio print to C's `stderr`, and PortAudio has no switch for it. This collects their
// lines for the debug log. Node writes to the descriptor instead, and is not affected.
namespace sallen::chatter {

// Collects from all threads but the main one, where Node reports its own fatal errors, and from that too
// while a Capture lives on it.
struct Capture {
  Capture();
  ~Capture();
};

std::string take();

}  // namespace sallen::chatter
