// JACK clients for the tests.
//   jack-rig tape PLAYED INTO_PORT FROM_PORT HEARD   plays raw floats and records as many in return
//   jack-rig cable FRAMES                            passes its input on, FRAMES later, until killed
// The tape's source and sink are separate clients. The graph then has no cycle, so whatever adds no delay
// between them is heard in the very frame in which it was played.
#include <jack/jack.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_FRAMES = 1 << 22 };
static float played[MAX_FRAMES], heard[MAX_FRAMES];
static jack_port_t *out, *in;
static long length, delay;
static atomic_long cycle_start, position, recorded;
static atomic_int rolling;

static int play(jack_nframes_t frames, void *unused) {
  float *buffer = jack_port_get_buffer(out, frames);
  int roll = rolling;
  cycle_start = position;
  for (long i = 0; i < frames; i++) buffer[i] = roll && position + i < length ? played[position + i] : 0;
  if (roll) position += frames;
  return 0;
}

static int record(jack_nframes_t frames, void *unused) {
  const float *buffer = jack_port_get_buffer(in, frames);
  for (long i = 0; i < frames && cycle_start + i < length; i++) heard[cycle_start + i] = buffer[i];
  recorded = cycle_start;
  return 0;
}

static int pass_on(jack_nframes_t frames, void *unused) {
  const float *input = jack_port_get_buffer(in, frames);
  float *output = jack_port_get_buffer(out, frames);
  for (long i = 0; i < frames; i++, position++) {
    heard[(position + delay) % MAX_FRAMES] = input[i];
    output[i] = heard[position % MAX_FRAMES];
  }
  return 0;
}

static void require(int ok, const char *what) {
  if (ok) return;
  fprintf(stderr, "jack-rig: cannot %s\n", what);
  exit(1);
}

static jack_client_t *join(const char *name, JackProcessCallback process, int with_input, int with_output) {
  jack_client_t *client = jack_client_open(name, JackNoStartServer, NULL);
  require(client != NULL, "reach the server");
  if (with_input) in = jack_port_register(client, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
  if (with_output) out = jack_port_register(client, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
  jack_set_process_callback(client, process, NULL);
  require(jack_activate(client) == 0, "activate");
  return client;
}

int main(int argc, char **argv) {
  if (argc == 3 && strcmp(argv[1], "cable") == 0) {
    delay = atol(argv[2]);
    sigset_t ending;
    sigemptyset(&ending);
    sigaddset(&ending, SIGTERM);
    sigprocmask(SIG_BLOCK, &ending, NULL);
    jack_client_t *cable = join("cable", pass_on, 1, 1);
    puts("ready");
    fflush(stdout);
    // A client that dies without closing holds up a synchronous server for many seconds.
    sigwaitinfo(&ending, NULL);
    return jack_client_close(cable);
  }
  require(argc == 6, "read the arguments");
  FILE *file = fopen(argv[2], "rb");
  require(file != NULL, "open the tape");
  length = fread(played, sizeof(float), MAX_FRAMES, file);
  jack_client_t *source = join("source", play, 0, 1), *sink = join("sink", record, 1, 0);
  require(jack_connect(source, jack_port_name(out), argv[3]) == 0, "connect the source");
  require(jack_connect(sink, argv[4], jack_port_name(in)) == 0, "connect the sink");
  // A connection takes effect some cycles after it is made. Counting frames, unlike time, waits for them.
  while (!jack_port_connected(out) || !jack_port_connected(in)) usleep(1000);
  for (jack_nframes_t from = jack_last_frame_time(sink); jack_last_frame_time(sink) - from < 4800;) usleep(1000);
  rolling = 1;
  while (recorded < length) usleep(1000);
  jack_client_close(source);
  jack_client_close(sink);
  file = fopen(argv[5], "wb");
  require(file && fwrite(heard, sizeof(float), length, file) == (size_t)length && fclose(file) == 0, "write");
  return 0;
}
