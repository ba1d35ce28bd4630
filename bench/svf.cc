// Runs svf.dsp as filter.ts runs sallen's filter, and prints nanoseconds for each stereo frame.
// usage: svf BLOCKS moving|rest
#include <faust/dsp/dsp.h>
#include <faust/gui/MapUI.h>
#include <faust/gui/meta.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "svf.h"

int main(int, char** argv) {
  const int blocks = atoi(argv[1]);
  const bool moving = std::string(argv[2]) == "moving";
  // Through a volatile pointer, so that the compiler cannot drop work whose result goes unread.
  dsp* volatile filter = new mydsp;
  MapUI controls;
  filter->init(48000);
  filter->buildUserInterface(&controls);
  float *cutoff = controls.getParamZone("cutoff"), *q = controls.getParamZone("q");
  float *mode = controls.getParamZone("mode"), *band = controls.getParamZone("band");
  float samples[4][64];
  float *inputs[] = {samples[0], samples[1]}, *outputs[] = {samples[2], samples[3]};
  for (int i = 0; i < 64; i++) samples[0][i] = samples[1][i] = (i * 37 % 64) / 64.0f - 0.5f;

  const auto start = std::chrono::steady_clock::now();
  for (int block = 0; block < blocks; block++) {
    const float x = moving ? (block & 255) / 256.0f : 0.5f;
    *cutoff = 200 + 4000 * x, *q = 1 + 9 * x, *mode = x, *band = 8 * x;
    filter->compute(64, inputs, outputs);
  }
  const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
  printf("%f\n", took.count() / blocks / 64);
}
