// aubio pitch|onset METHOD WINDOW HOP RATE IN.f32 OUT.f32: writes each hop's pitch, or a number above 0 if it reports an
// onset, and prints the CPU ns that it took.
#include <aubio/aubio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double cpu_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 8) return 2;
  const int onsets = !strcmp(*++argv, "onset");
  const uint_t hop = atoi(argv[3]);
  aubio_pitch_t *tracker = onsets ? NULL : new_aubio_pitch(argv[1], atoi(argv[2]), hop, atoi(argv[4]));
  aubio_onset_t *detector = onsets ? new_aubio_onset(argv[1], atoi(argv[2]), hop, atoi(argv[4])) : NULL;
  FILE *in = fopen(argv[5], "rb"), *out = fopen(argv[6], "wb");
  if (!(tracker || detector) || !in || !out) return 1;
  if (tracker) aubio_pitch_set_silence(tracker, -70);

  fseek(in, 0, SEEK_END);
  const size_t hops = ftell(in) / sizeof(float) / hop;
  float *samples = malloc(hops * hop * sizeof(float)), *results = malloc(hops * sizeof(float));
  rewind(in);
  if (fread(samples, hop * sizeof(float), hops, in) != hops) return 1;

  const double start = cpu_ns();
  for (size_t i = 0; i < hops; i++) {
    fvec_t input = {hop, samples + i * hop}, output = {1, results + i};
    if (tracker) aubio_pitch_do(tracker, &input, &output);
    else aubio_onset_do(detector, &input, &output);
  }
  printf("%f\n", cpu_ns() - start);
  fwrite(results, sizeof(float), hops, out);
  return fclose(out);
}
