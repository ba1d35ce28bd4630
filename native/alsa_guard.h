#pragma once
#include <cstdint>

// Hooks between PortAudio and ALSA's library. A card may grant another period than was asked for, on one side
// or both, and PortAudio does not tell.
namespace sallen::alsa {

struct Buffer {
  uint32_t periodFrames;
  uint32_t frames;
};

// What each side was last set up with. Zeros under a PortAudio that loads ALSA by itself, past the hooks.
Buffer capture();
Buffer playback();

}  // namespace sallen::alsa
