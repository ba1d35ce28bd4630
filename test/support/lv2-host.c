// A lilv host that follows a script. Samples are interleaved floats, from standard input to standard output.
// It ends with a line of JSON on standard error.
//
// usage: lv2-host URI RATE STEP...
//   preset URI | set SYMBOL VALUE     as a player would, between two calls
//   midi FRAME STATUS DATA DATA       an event, at a frame of the next run
//   time FRAME SPEED BPM UNIT BEATS_PER_BAR BAR BAR_BEAT
//   block FRAMES                      the size of each call, or 0 for sizes that change
//   in-place | reactivate
//   reopen                            saves the state as text, and goes on with a new instance made from it
//   others COUNT                      more instances, which run in turn with this one on another sound
//   run FRAMES

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/midi/midi.h>
#include <lv2/time/time.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_BLOCK = 8192, MAX_PORTS = 256, MAX_EVENTS = 64, MAX_OTHERS = 256 };

static bool running;
static int allocations;
extern void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void*, size_t);
void* malloc(size_t size) { return allocations += running, __libc_malloc(size); }
void* calloc(size_t count, size_t size) { return allocations += running, __libc_calloc(count, size); }
void* realloc(void* old, size_t size) { return allocations += running, __libc_realloc(old, size); }

static char* uris[4096];
static LV2_URID urid(LV2_URID_Map_Handle unused, const char* uri) {
  LV2_URID id = 1;
  while (uris[id] && strcmp(uris[id], uri) != 0) id++;
  if (!uris[id]) uris[id] = strdup(uri);
  return id;
}
static const char* uri_of(LV2_URID_Unmap_Handle unused, LV2_URID id) { return uris[id]; }
static LV2_URID_Map map = {NULL, urid};
static LV2_URID_Unmap unmap = {NULL, uri_of};
static const LV2_Feature* features[] = {&(LV2_Feature){LV2_URID__map, &map}, NULL};

static LilvWorld* world;
static const LilvPlugin* plugin;
static double rate;
static float controls[MAX_PORTS], defaults[MAX_PORTS], audio[2][2][MAX_BLOCK], spare[2][2][MAX_BLOCK];
static int channels, in_place;
static uint64_t sequence[4096];
static LV2_Atom_Forge forge;
static struct {
  char** words;
  long frame;
} events[MAX_EVENTS];
static int event_count;

static void* need(const void* thing, const char* name) {
  if (!thing) fprintf(stderr, "lv2-host: cannot have %s\n", name), exit(1);
  return (void*)thing;
}

static float* control(const char* symbol) {
  const LilvPort* port = lilv_plugin_get_port_by_symbol(plugin, lilv_new_string(world, symbol));
  return &controls[lilv_port_get_index(plugin, need(port, symbol))];
}

static void set_port(const char* symbol, void* unused, const void* value, uint32_t size, uint32_t type) {
  need(type == forge.Float ? value : NULL, "a float");
  *control(symbol) = *(const float*)value;
}

static const void* get_port(const char* symbol, void* unused, uint32_t* size, uint32_t* type) {
  *size = sizeof(float), *type = forge.Float;
  return control(symbol);
}

static void connect(LilvInstance* instance, float* values, float buffers[2][2][MAX_BLOCK]) {
  int counts[2] = {0};
  for (uint32_t n = 0; n < lilv_plugin_get_num_ports(plugin); n++) {
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin, n);
#define IS(kind) lilv_port_is_a(plugin, port, lilv_new_uri(world, LILV_URI_##kind##_PORT))
    const int way = IS(OUTPUT);
    void* data = IS(AUDIO) ? buffers[way && !in_place][counts[way]++] : IS(ATOM) ? (void*)sequence : &values[n];
    lilv_instance_connect_port(instance, n, data);
  }
  channels = counts[0];
}

static LilvInstance* open_instance(float* values, float buffers[2][2][MAX_BLOCK]) {
  LilvInstance* instance = need(lilv_plugin_instantiate(plugin, rate, features), "an instance");
  connect(instance, values, buffers);
  lilv_instance_activate(instance);
  return instance;
}

static void forge_event(char** words) {
  if (strcmp(words[0], "midi") == 0) {
    lv2_atom_forge_atom(&forge, 3, urid(NULL, LV2_MIDI__MidiEvent));
    lv2_atom_forge_write(&forge, (uint8_t[]){atoi(words[2]), atoi(words[3]), atoi(words[4])}, 3);
    return;
  }
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_object(&forge, &frame, 0, urid(NULL, LV2_TIME__Position));
#define FIELD(key, type, n) \
  lv2_atom_forge_key(&forge, urid(NULL, LV2_TIME__##key)), lv2_atom_forge_##type(&forge, atof(words[n]))
  FIELD(speed, float, 2), FIELD(beatsPerMinute, float, 3), FIELD(beatUnit, int, 4);
  FIELD(beatsPerBar, float, 5), FIELD(bar, long, 6), FIELD(barBeat, float, 7);
  lv2_atom_forge_pop(&forge, &frame);
}

static void forge_events(long from, long to) {
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_set_buffer(&forge, (uint8_t*)sequence, sizeof sequence);
  lv2_atom_forge_sequence_head(&forge, &frame, 0);
  for (int n = 0; n < event_count; n++) {
    if (events[n].frame < from || events[n].frame >= to) continue;
    lv2_atom_forge_frame_time(&forge, events[n].frame - from);
    forge_event(events[n].words);
  }
  lv2_atom_forge_pop(&forge, &frame);
}

static double now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

static LilvInstance *instance, *others[MAX_OTHERS];
static int other_count, block = 128;
static double spent_ns;

static void run(long frames) {
  static float samples[2 * MAX_BLOCK];
  for (long done = 0, size; done < frames; done += size) {
    size = block ? block : rand() % (2 << rand() % 13);
    if (size > frames - done) size = frames - done;
    need(fread(samples, 4 * channels, size, stdin) == size ? samples : NULL, "more input");
    for (int n = 0; n < size * channels; n++) audio[0][n % channels][n / channels] = samples[n];
    forge_events(done, done + size);
    running = true;
    for (int n = 0; n < other_count; n++) {
      spare[0][0][0] = 0.5;
      lilv_instance_run(others[n], size);
    }
    const double began = now_ns();
    lilv_instance_run(instance, size);
    const double took = now_ns() - began;
    if (took < 5e5) spent_ns += took;
    running = false;
    for (int n = 0; n < size * channels; n++) samples[n] = audio[!in_place][n % channels][n / channels];
    fwrite(samples, 4 * channels, size, stdout);
  }
  event_count = 0;
}

static void reopen(void) {
  LilvState* saved =
      lilv_state_new_from_instance(plugin, instance, &map, NULL, NULL, NULL, NULL, get_port, NULL, 0, NULL);
  const char* text = lilv_state_to_string(world, &map, &unmap, saved, "urn:session", NULL);
  lilv_instance_free(instance);
  memcpy(controls, defaults, sizeof controls);
  instance = open_instance(controls, audio);
  lilv_state_restore(need(lilv_state_new_from_string(world, &map, text), text), instance, set_port, NULL, 0, NULL);
}

static int count_signal_handlers(void) {
  int count = 0;
  struct sigaction action;
  for (int n = 1; n < 32; n++) {
    count += sigaction(n, NULL, &action) == 0 && action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN;
  }
  return count;
}

int main(int count, char** words) {
  lilv_world_load_all(world = lilv_world_new());
  lv2_atom_forge_init(&forge, &map);
  plugin = need(lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), lilv_new_uri(world, words[1])), words[1]);
  rate = atof(words[2]);
  lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, defaults);
  memcpy(controls, defaults, sizeof controls);
  instance = open_instance(controls, audio);

  for (words += 3; *words; words++) {
#define STEP(name) (strcmp(*words, name) == 0)
    if (STEP("preset")) {
      LilvNode* preset = lilv_new_uri(world, *++words);
      lilv_world_load_resource(world, preset);
      lilv_state_restore(need(lilv_state_new_from_world(world, &map, preset), *words), instance, set_port, NULL, 0, NULL);
    } else if (STEP("set")) {
      *control(words[1]) = atof(words[2]);
      words += 2;
    } else if (STEP("midi") || STEP("time")) {
      events[event_count].words = words;
      events[event_count++].frame = atol(words[1]);
      words += STEP("midi") ? 4 : 7;
    } else if (STEP("block")) {
      block = atoi(*++words);
    } else if (STEP("in-place")) {
      in_place = true;
      connect(instance, controls, audio);
    } else if (STEP("reactivate")) {
      lilv_instance_deactivate(instance);
      lilv_instance_activate(instance);
    } else if (STEP("reopen")) {
      reopen();
    } else if (STEP("others")) {
      for (int n = atoi(*++words); n > 0; n--) others[other_count++] = open_instance(defaults, spare);
    } else {
      need(STEP("run") ? words : NULL, *words);
      run(atol(*++words));
    }
  }
  const float latency = lilv_plugin_has_latency(plugin) ? controls[lilv_plugin_get_latency_port_index(plugin)] : 0;
  fprintf(stderr, "{\"latency\": %g, \"allocations\": %d, \"signalHandlers\": %d, \"spentNs\": %.0f}\n", latency,
          allocations, count_signal_handlers(), spent_ns);
}
