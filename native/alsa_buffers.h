#pragma once
#include <cstdint>

// A card may grant another period than was asked for, on one side or both, and PortAudio does not tell.
namespace sallen::alsa {

struct Buffer {
  uint32_t periodFrames;
  uint32_t frames;
};

// What each side was last set up with.
Buffer capture();
Buffer playback();

}  // namespace sallen::alsa
