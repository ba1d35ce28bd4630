// aubio METHOD WINDOW HOP RATE IN.f32 OUT.f32: writes the pitch of each hop, and prints the CPU ns that it took.
#include <aubio/aubio.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double cpu_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 7) return 2;
  const uint_t hop = atoi(argv[3]);
  aubio_pitch_t *tracker = new_aubio_pitch(argv[1], atoi(argv[2]), hop, atoi(argv[4]));
  FILE *in = fopen(argv[5], "rb"), *out = fopen(argv[6], "wb");
  if (!tracker || !in || !out) return 1;
  aubio_pitch_set_silence(tracker, -70);

  fseek(in, 0, SEEK_END);
  const size_t hops = ftell(in) / sizeof(float) / hop;
  float *samples = malloc(hops * hop * sizeof(float)), *pitches = malloc(hops * sizeof(float));
  rewind(in);
  if (fread(samples, hop * sizeof(float), hops, in) != hops) return 1;

  const double start = cpu_ns();
  for (size_t i = 0; i < hops; i++) {
    fvec_t input = {hop, samples + i * hop}, output = {1, pitches + i};
    aubio_pitch_do(tracker, &input, &output);
  }
  printf("%f\n", cpu_ns() - start);
  fwrite(pitches, sizeof(float), hops, out);
  return fclose(out);
}
