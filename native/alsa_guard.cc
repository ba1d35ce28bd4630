#include "alsa_guard.h"

#include <alsa/asoundlib.h>

#include "interpose.h"

static sallen::alsa::Buffer granted[SND_PCM_STREAM_LAST + 1];

// A plug-in that sets up the device below it returns first, so the last word is that of PortAudio's own device.
INTERPOSE int snd_pcm_hw_params(snd_pcm_t* pcm, snd_pcm_hw_params_t* parameters) {
  const int error = REAL(snd_pcm_hw_params)(pcm, parameters);
  snd_pcm_uframes_t frames = 0, periodFrames = 0;
  if (error == 0 && REAL(snd_pcm_get_params)(pcm, &frames, &periodFrames) == 0)
    granted[REAL(snd_pcm_stream)(pcm)] = {static_cast<uint32_t>(periodFrames), static_cast<uint32_t>(frames)};
  return error;
}

// Some drivers, the Raspberry Pi's among them, give no exact fraction for their rate before they are set up.
// PortAudio then drops the card from its list, and could not open it either. The plain rate serves as well.
INTERPOSE int snd_pcm_hw_params_get_rate_numden(const snd_pcm_hw_params_t* parameters, unsigned* numerator,
                                                unsigned* denominator) {
  if (REAL(snd_pcm_hw_params_get_rate_numden)(parameters, numerator, denominator) == 0) return 0;
  int direction = 0;
  *denominator = 1;
  return REAL(snd_pcm_hw_params_get_rate_min)(parameters, numerator, &direction);
}

namespace sallen::alsa {

Buffer capture() { return granted[SND_PCM_STREAM_CAPTURE]; }
Buffer playback() { return granted[SND_PCM_STREAM_PLAYBACK]; }

}  // namespace sallen::alsa
