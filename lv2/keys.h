// MIDI notes, on any channel. The engine follows the newest key that is down, or else the last that sounded.
#pragma once

#include <lv2/midi/midi.h>
#include <math.h>
#include <stdbool.h>

#include "table.h"

enum { BEND_CENTRE = 8192, BEND_SEMITONES = 2 };

typedef struct {
  // The newest last. No note is in it twice.
  uint8_t down[128];
  int count;
  uint8_t sounding;
  double bend;
  bool has_sounded, pedal_is_down, sustained;
} Keys;

static void keys_release(Keys* self, uint8_t note) {
  int kept = 0;
  for (int n = 0; n < self->count; n++) {
    if (self->down[n] != note) self->down[kept++] = self->down[n];
  }
  if (kept < self->count) self->sustained = self->pedal_is_down;
  self->count = kept;
}

static bool keys_take_controller(Keys* self, uint8_t controller, uint8_t value) {
  switch (controller) {
    case LV2_MIDI_CTL_RESET_CONTROLLERS:
      self->bend = 0;
      self->sustained = self->pedal_is_down = false;
      return true;
    case LV2_MIDI_CTL_SUSTAIN:
      self->pedal_is_down = value >= 64;
      self->sustained &= self->pedal_is_down;
      return true;
    case LV2_MIDI_CTL_ALL_SOUNDS_OFF:
    case LV2_MIDI_CTL_ALL_NOTES_OFF:
      self->count = 0;
      self->sustained = false;
      return true;
    default:
      return false;
  }
}

// Returns whether `targets` has changed.
static bool keys_take(Keys* self, const uint8_t* message, uint32_t size, double* targets) {
  if (size != 3 || (message[1] | message[2]) > 127) return false;
  const uint8_t kind = message[0] & 0xf0, first = message[1], second = message[2];
  if (kind == LV2_MIDI_MSG_NOTE_ON || kind == LV2_MIDI_MSG_NOTE_OFF) {
    keys_release(self, first);
    if (kind == LV2_MIDI_MSG_NOTE_ON && second > 0) {
      self->down[self->count++] = first;
      self->has_sounded = true;
      targets[SLOT_STRIKES]++;
      targets[SLOT_VELOCITY] = second / 127.0;
    }
  } else if (kind == LV2_MIDI_MSG_BENDER) {
    const double offset = (second << 7 | first) - BEND_CENTRE;
    self->bend = BEND_SEMITONES * offset / (offset > 0 ? BEND_CENTRE - 1 : BEND_CENTRE);
  } else if (kind != LV2_MIDI_MSG_CONTROLLER || !keys_take_controller(self, first, second)) {
    return false;
  }
  if (!self->has_sounded) return false;
  if (self->count > 0) self->sounding = self->down[self->count - 1];
  targets[SLOT_NOTE] = fmin(127, fmax(0, self->sounding + self->bend));
  targets[SLOT_GATE] = self->count > 0 || self->sustained;
  return true;
}
