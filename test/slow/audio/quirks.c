// Gives ALSA's loopback card the faults of drivers that the guest does not have, by changing the ioctls between
// ALSA's library and the kernel. Load it with LD_PRELOAD. Each variable holds a part of a name in /dev/snd.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <sound/asound.h>

static int has(int descriptor, const char* quirk) {
  char link[32], path[64] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return getenv(quirk) && readlink(link, path, sizeof path - 1) > 0 && strstr(path, getenv(quirk));
}

static struct snd_interval* interval(struct snd_pcm_hw_params* parameters, int name) {
  return &parameters->intervals[name - SNDRV_PCM_HW_PARAM_FIRST_INTERVAL];
}

static int refuse(void) {
  errno = EINVAL;
  return -1;
}

int ioctl(int descriptor, unsigned long request, ...) {
  va_list arguments;
  va_start(arguments, request);
  struct snd_pcm_hw_params* parameters = va_arg(arguments, void*);
  va_end(arguments);
  int (*real)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
  if ((unsigned)request != SNDRV_PCM_IOCTL_HW_REFINE) return real(descriptor, request, parameters);

  // Like the Raspberry Pi 4's headphone socket, which needs 10 ms. This is the same number of frames.
  struct snd_interval* period = interval(parameters, SNDRV_PCM_HW_PARAM_PERIOD_SIZE);
  if (has(descriptor, "LONG_PERIODS") && period->min < 480) {
    if (period->max < 480) return refuse();
    period->min = 480;
    period->openmin = 0;
    parameters->rmask = parameters->cmask = ~0u;
  }
  // Like HDMI, which takes no format that PortAudio or the plug layer can make.
  struct snd_mask* formats = &parameters->masks[SNDRV_PCM_HW_PARAM_FORMAT - SNDRV_PCM_HW_PARAM_FIRST_MASK];
  const struct snd_mask iec958 = {{1u << SNDRV_PCM_FORMAT_IEC958_SUBFRAME_LE}};
  const int isHdmi = has(descriptor, "ONLY_IEC958");
  if (isHdmi && !(formats->bits[0] & iec958.bits[0])) return refuse();
  if (isHdmi) *formats = (struct snd_mask){{1u << SNDRV_PCM_FORMAT_S32_LE}};
  // PortAudio's probe asks for a buffer of 2048 frames, and drops a card that refuses.
  const struct snd_interval* buffer = interval(parameters, SNDRV_PCM_HW_PARAM_BUFFER_SIZE);
  if (buffer->min == 2048 && buffer->max == 2048 && has(descriptor, "REFUSES_PROBE")) return refuse();


  const int result = real(descriptor, request, parameters);
  if (isHdmi) *formats = iec958;
  // Like the HATs that give no exact rate before they are set up.
  if (has(descriptor, "NO_EXACT_RATE")) parameters->rate_num = parameters->rate_den = 0;
  return result;
}
