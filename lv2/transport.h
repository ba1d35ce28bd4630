// The host's tempo and bar position. The engine's beats are quarter notes, whatever the metre.
#pragma once

#include <lv2/atom/forge.h>
#include <lv2/atom/util.h>
#include <lv2/time/time.h>

#include "controls.h"

enum { SPEED, BPM, BEAT_UNIT, BEATS_PER_BAR, BAR, BAR_BEAT, BEAT, FIELD_COUNT };

typedef struct {
  // Only for the numbers of the atoms' types.
  LV2_Atom_Forge types;
  LV2_URID position, keys[FIELD_COUNT];
  // As last told. A host may leave out what has not changed.
  double fields[FIELD_COUNT];
  // Where the host is now, or NAN while it stands still.
  double quarters;
} Transport;

static void transport_init(Transport* self, LV2_URID_Map* map) {
  static const char* const uris[FIELD_COUNT] = {
      LV2_TIME__speed, LV2_TIME__beatsPerMinute, LV2_TIME__beatUnit, LV2_TIME__beatsPerBar,
      LV2_TIME__bar,   LV2_TIME__barBeat,        LV2_TIME__beat,
  };
  lv2_atom_forge_init(&self->types, map);
  self->position = map->map(map->handle, LV2_TIME__Position);
  for (int n = 0; n < FIELD_COUNT; n++) self->keys[n] = map->map(map->handle, uris[n]);
  self->fields[SPEED] = 1;
  self->fields[BEAT_UNIT] = self->fields[BEATS_PER_BAR] = 4;
}

// Hosts differ in the type that they give each field.
static double number_in(const LV2_Atom_Forge* types, const LV2_Atom* atom) {
  if (atom->type == types->Float) return ((const LV2_Atom_Float*)atom)->body;
  if (atom->type == types->Double) return ((const LV2_Atom_Double*)atom)->body;
  if (atom->type == types->Int) return ((const LV2_Atom_Int*)atom)->body;
  return atom->type == types->Long ? (double)((const LV2_Atom_Long*)atom)->body : NAN;
}

static double quarters_per_beat(const Transport* self) {
  return self->fields[BEAT_UNIT] > 0 ? 4 / self->fields[BEAT_UNIT] : 1;
}

// Once the host has given a tempo, it stands in for the port's.
static void transport_keep_tempo(const Transport* self, double* targets) {
  if (self->fields[BPM] <= 0) return;
  targets[SLOT_TEMPO] = constrain(&CONTROLS[CONTROL_TEMPO], self->fields[BPM] * quarters_per_beat(self));
}

static void transport_advance(Transport* self, double seconds, const double* targets) {
  self->quarters += seconds * targets[SLOT_TEMPO] / 60;
}

// A host tells its place only when that leaps, and an LFO that changes its division needs it anew.
static void transport_mark(const Transport* self, double* targets) {
  if (isnan(self->quarters)) return;
  targets[SLOT_BEAT] = self->quarters;
  targets[SLOT_BEAT_MARKS]++;
}

// Returns whether there is news for the engine. While the host stands still, the beat runs on at its tempo.
static bool transport_take(Transport* self, const LV2_Atom* atom, double* targets) {
  const LV2_Atom_Object* object = (const LV2_Atom_Object*)atom;
  if (!lv2_atom_forge_is_object_type(&self->types, atom->type) || object->body.otype != self->position) {
    return false;
  }
  double* fields = self->fields;
  bool told[FIELD_COUNT] = {0};
  LV2_ATOM_OBJECT_FOREACH(object, property) {
    const double value = number_in(&self->types, &property->value);
    for (int n = 0; n < FIELD_COUNT; n++) {
      if (property->key != self->keys[n] || !isfinite(value)) continue;
      fields[n] = value;
      told[n] = true;
    }
  }
  transport_keep_tempo(self, targets);
  if (fields[SPEED] <= 0) {
    self->quarters = NAN;
  } else if (told[BAR_BEAT] || told[BEAT]) {
    const double beats = told[BAR_BEAT] ? fields[BAR] * fields[BEATS_PER_BAR] + fields[BAR_BEAT] : fields[BEAT];
    self->quarters = beats * quarters_per_beat(self);
  }
  return true;
}
