// The LV2 plug-in. It carries ports and events to the engine, which wasm2c has turned into C.

#include <lv2/atom/util.h>
#include <lv2/core/lv2.h>
#include <lv2/core/lv2_util.h>
#include <lv2/midi/midi.h>
#include <lv2/state/state.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "controls.h"
#include "engine.h"
#include "keys.h"
#include "transport.h"

typedef struct {
  w2c_engine engine;
  // Views of the engine's memory.
  double* targets;
  float* input;
  const float* output;
  const float* readings;

  double rate;
  uint32_t channels;
  void* ports[MAX_PORTS];
  // Whether no frame has been played since `activate`, and whether the engine has yet to take up `targets`.
  bool fresh, changed;
  Controls controls;
  Keys keys;
  Transport transport;

  // Without one the host cannot send events or state, and the ports still work.
  LV2_URID_Map* map;
  LV2_URID midi_event;
  // What `restore` leaves for `run`.
  Sweep sweep;
  atomic_bool restored;
} Plugin;

static LV2_Handle instantiate(const LV2_Descriptor* descriptor, double rate, const char* bundle,
                              const LV2_Feature* const* features) {
  (void)bundle;
#ifdef __x86_64__
  if (!__builtin_cpu_supports("sse4.1")) return NULL;
#endif
  if (!(rate >= MIN_RATE && rate <= MAX_RATE)) return NULL;
  Plugin* self = calloc(1, sizeof(Plugin));
  if (!self) return NULL;
  self->rate = rate;
  self->channels = strcmp(descriptor->URI, STEREO_URI) == 0 ? 2 : 1;
  self->map = lv2_features_data(features, LV2_URID__map);
  if (self->map) {
    self->midi_event = self->map->map(self->map->handle, LV2_MIDI__MidiEvent);
    transport_init(&self->transport, self->map);
  }

  w2c_engine* engine = &self->engine;
  wasm2c_engine_instantiate(engine);
  w2c_engine_create(engine, rate, self->channels, self->channels, 0, false, false, true);
  uint8_t* memory = w2c_engine_memory(engine)->data;
  self->targets = (double*)(memory + w2c_engine_targetsAt(engine));
  self->input = (float*)(memory + w2c_engine_inputAt(engine));
  self->output = (float*)(memory + w2c_engine_outputAt(engine));
  self->readings = (float*)(memory + w2c_engine_readingsAt(engine));
  return self;
}

static void connect_port(LV2_Handle handle, uint32_t port, void* data) {
  if (port < MAX_PORTS) ((Plugin*)handle)->ports[port] = data;
}

static void activate(LV2_Handle handle) {
  Plugin* self = handle;
  memcpy(self->targets, INITIAL_TARGETS, sizeof INITIAL_TARGETS);
  controls_reset(&self->controls, &self->sweep);
  self->keys = (Keys){0};
  self->transport.quarters = NAN;
  self->fresh = self->changed = true;
}

// The ports of the audio come last: the inputs, then the outputs. Any of them may share a buffer.
static void play(Plugin* self, uint32_t from, uint32_t to) {
  const uint32_t channels = self->channels;
  if (self->changed) {
    transport_mark(&self->transport, self->targets);
    (self->fresh ? w2c_engine_reset : w2c_engine_aim)(&self->engine);
    self->changed = false;
  }
  transport_advance(&self->transport, (to - from) / self->rate, self->targets);
  do {
    const uint32_t frames = to - from < CAPACITY_FRAMES ? to - from : CAPACITY_FRAMES;
    for (uint32_t c = 0; c < channels && frames > 0; c++) {
      const float* samples = (float*)self->ports[PORT_AUDIO + c] + from;
      for (uint32_t i = 0; i < frames; i++) self->input[i * channels + c] = samples[i];
    }
    w2c_engine_process(&self->engine, frames);
    for (uint32_t c = 0; c < channels && frames > 0; c++) {
      float* samples = (float*)self->ports[PORT_AUDIO + channels + c] + from;
      for (uint32_t i = 0; i < frames; i++) samples[i] = self->output[i * channels + c];
      self->fresh = false;
    }
    from += frames;
  } while (from < to);
}

static void read_ports(Plugin* self) {
  const bool recalls = atomic_exchange(&self->restored, false);
  const Sweep* recalled = recalls ? &self->sweep : NULL;
  self->changed |= controls_read(&self->controls, self->ports + PORT_CONTROLS, recalled, self->targets);
  const float* enabled = self->ports[PORT_ENABLED];
  const double bypass = enabled && *enabled <= 0;
  self->changed |= bypass != self->targets[SLOT_BYPASS];
  self->targets[SLOT_BYPASS] = bypass;
  transport_keep_tempo(&self->transport, self->targets);
}

static void run(LV2_Handle handle, uint32_t frames) {
  Plugin* self = handle;
  read_ports(self);
  uint32_t played = 0;
  const LV2_Atom_Sequence* events = self->ports[PORT_EVENTS];
  if (events && self->map) {
    LV2_ATOM_SEQUENCE_FOREACH(events, event) {
      const int64_t due = event->time.frames < frames ? event->time.frames : frames;
      if (due > played) {
        play(self, played, due);
        played = due;
      }
      const LV2_Atom* atom = &event->body;
      self->changed |= atom->type == self->midi_event
                           ? keys_take(&self->keys, LV2_ATOM_BODY_CONST(atom), atom->size, self->targets)
                           : transport_take(&self->transport, atom, self->targets);
    }
  }
  play(self, played, frames);
  float* latency = self->ports[PORT_LATENCY];
  if (latency) *latency = roundf(self->readings[READING_DELAY_FRAMES]);
}

static void cleanup(LV2_Handle handle) {
  wasm2c_engine_free(&((Plugin*)handle)->engine);
  free(handle);
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state,
                             uint32_t flags, const LV2_Feature* const* features) {
  (void)flags, (void)features;
  Plugin* self = handle;
  if (!self->map) return LV2_STATE_ERR_NO_FEATURE;
  sweep_save(&self->sweep, self->map, store, state);
  return LV2_STATE_SUCCESS;
}

// A host calls this for each preset that it loads, so the sound crossfades as the pedal's does.
static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle state, uint32_t flags, const LV2_Feature* const* features) {
  (void)flags, (void)features;
  Plugin* self = handle;
  if (!self->map) return LV2_STATE_ERR_NO_FEATURE;
  sweep_restore(&self->sweep, self->map, retrieve, state);
  atomic_store(&self->restored, true);
  return LV2_STATE_SUCCESS;
}

static const void* extension_data(const char* uri) {
  static const LV2_State_Interface state = {save, restore};
  return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

LV2_SYMBOL_EXPORT const LV2_Descriptor* lv2_descriptor(uint32_t index) {
  static const LV2_Descriptor descriptors[] = {
      {MONO_URI, instantiate, connect_port, activate, run, NULL, cleanup, extension_data},
      {STEREO_URI, instantiate, connect_port, activate, run, NULL, cleanup, extension_data},
  };
  return index < 2 ? &descriptors[index] : NULL;
}
