// Measures a JACK client from outside, and prints JSON. Source and sink are separate clients, which keeps
// the graph free of cycles, so a native pass-through reads 0 frames.
//   probe SECONDS IN_PORT OUT_PORT            plays a frame counter, which must come back unchanged
//   probe SECONDS IN_PORT OUT_PORT OSC_PORT   plays a constant, and times how soon /sallen/level changes it
#include <arpa/inet.h>
#include <jack/jack.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WRAP = 1 << 20, MAX_US = 1000000 };
static jack_port_t *out, *in;
static int osc_port;
static atomic_int measuring;
static atomic_long sent, cycle_start, started_at;
static long delays[WRAP], times[MAX_US + 1], time_count, wrong_frames;

static void note_time(void) {
  long took = jack_get_time() - started_at;
  times[took < MAX_US ? took : MAX_US]++;
  time_count++;
}

static int play(jack_nframes_t frames, void *unused) {
  float *buffer = jack_port_get_buffer(out, frames);
  cycle_start = sent;
  for (long i = 0; i < frames; i++) buffer[i] = osc_port ? 0.5f : (float)((sent + i) % WRAP + 1) / (2 * WRAP);
  sent += frames;
  if (!osc_port) started_at = jack_get_time();
  return 0;
}

static int read_counter(jack_nframes_t frames, void *unused) {
  if (!measuring) return 0;
  note_time();
  const float *buffer = jack_port_get_buffer(in, frames);
  for (long i = 0; i < frames; i++) {
    long code = lrintf(buffer[i] * 2 * WRAP) - 1;
    if (code < 0 || code >= WRAP) wrong_frames++;
    else delays[((cycle_start + i - code) % WRAP + WRAP) % WRAP]++;
  }
  return 0;
}

static int await_change(jack_nframes_t frames, void *unused) {
  static float last;
  const float *buffer = jack_port_get_buffer(in, frames);
  if (buffer[frames - 1] != last && atomic_exchange(&measuring, 0)) note_time();
  last = buffer[frames - 1];
  return 0;
}

// The pauses let each glide end, and are uneven so that packets fall anywhere in a period.
static void send_levels(double seconds) {
  int udp = socket(AF_INET, SOCK_DGRAM, 0);
  struct sockaddr_in to = {AF_INET, htons(osc_port), {htonl(INADDR_LOOPBACK)}};
  char packet[24] = "/sallen/level\0\0\0,i\0";
  for (int n = 0; n < seconds * 16; n++) {
    uint32_t level = htonl(n % 2 ? 0 : -6);
    memcpy(packet + 20, &level, 4);
    started_at = jack_get_time();
    measuring = 1;
    sendto(udp, packet, sizeof packet, 0, (struct sockaddr *)&to, sizeof to);
    usleep(55000 + rand() % 15000);
  }
}

static long percentile(double share) {
  long seen = 0, us = 0;
  while (us < MAX_US && (seen += times[us]) < share * time_count) us++;
  return us;
}

int main(int argc, char **argv) {
  if (argc < 4) return fputs("usage: probe SECONDS IN_PORT OUT_PORT [OSC_PORT]\n", stderr), 2;
  osc_port = argc > 4 ? atoi(argv[4]) : 0;
  // Touches the pages now, rather than while measuring.
  memset(delays, 0, sizeof delays);
  memset(times, 0, sizeof times);
  jack_client_t *source = jack_client_open("probe_source", JackNoStartServer, NULL);
  jack_client_t *sink = jack_client_open("probe_sink", JackNoStartServer, NULL);
  if (!source || !sink) return fputs("no JACK server\n", stderr), 1;
  out = jack_port_register(source, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  in = jack_port_register(sink, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  jack_set_process_callback(source, play, NULL);
  jack_set_process_callback(sink, osc_port ? await_change : read_counter, NULL);
  jack_activate(source);
  jack_activate(sink);
  int unconnected = jack_connect(source, jack_port_name(out), argv[2]) || jack_connect(sink, argv[3], jack_port_name(in));
  if (!unconnected) {
    usleep(400000);
    if (osc_port) send_levels(atof(argv[1]));
    else measuring = 1, usleep(atof(argv[1]) * 1e6);
  }
  // Closing disconnects the ports some periods before the callbacks stop.
  measuring = 0;
  usleep(10000);
  jack_client_close(sink);
  jack_client_close(source);
  if (unconnected || !time_count) return fprintf(stderr, "nothing came from %s\n", argv[3]), 1;

  long usual = 0;
  for (long delay = 0; delay < WRAP; delay++) {
    if (delays[delay] > delays[usual]) usual = delay;
    wrong_frames += delays[delay];
  }
  if (!osc_port && !delays[usual]) return fprintf(stderr, "%s gave only silence\n", argv[3]), 1;
  printf("{\"delayFrames\":%ld,\"wrongFrames\":%ld,\"p50\":%ld,\"p99\":%ld,\"max\":%ld}\n", usual,
         wrong_frames - delays[usual], percentile(.5), percentile(.99), percentile(1));
  return 0;
}
