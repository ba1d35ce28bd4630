// The control ports, and the expression pedal's sweep, which is the plug-in's only state.
#pragma once

#include <lv2/atom/atom.h>
#include <lv2/state/state.h>
#include <lv2/urid/urid.h>
#include <math.h>
#include <stdbool.h>

#include "table.h"

// For each control that the pedal moves: its values at the heel and the toe.
typedef struct {
  bool moves[CONTROL_COUNT];
  double ends[CONTROL_COUNT][2];
} Sweep;

typedef struct {
  float last[CONTROL_COUNT];
  Sweep sweep;
  bool pedal_has_moved;
} Controls;

static double constrain(const Control* control, double value) {
  const double within = fmin(control->max, fmax(control->min, value));
  return control->whole ? round(within) : within;
}

// A port holds 0.1 as 0.100000001. This gives back the number that was meant, as the pedal has it.
static double as_decimal(float value) {
  if (value == 0 || isinf(value)) return value;
  const double scale = pow(10, 5 - floor(log10(fabs(value))));
  const double decimal = round(value * scale) / scale;
  return (float)decimal == value ? decimal : value;
}

// Along the control's own curve, as `valuesAt` in src/control/presets/sweep.ts.
static double between(const Control* control, const double ends[2], double position) {
  const double heel = ends[0], toe = ends[1], min = control->min;
  if (position == 1) return toe;
  if (control->curve == LOG) return heel * pow(toe / heel, position);
  if (control->curve != QUARTIC) return heel + (toe - heel) * position;
  return min + pow(pow(heel - min, 0.25) * (1 - position) + pow(toe - min, 0.25) * position, 4);
}

static void controls_reset(Controls* self, const Sweep* sweep) {
  for (int n = 0; n < CONTROL_COUNT; n++) self->last[n] = NAN;
  self->last[CONTROL_PEDAL] = 0;
  self->sweep = *sweep;
}

// Of a port and the pedal, the one that moved last sets a parameter. Returns whether `targets` has changed.
static bool controls_read(Controls* self, void* const* ports, const Sweep* recalled, double* targets) {
  const float pedal = self->last[CONTROL_PEDAL];
  bool changed = recalled;
  for (int n = 0; n < CONTROL_COUNT; n++) {
    const float* port = ports[n];
    if (!port || (*port == self->last[n] && !recalled) || isnan(*port)) continue;
    self->last[n] = *port;
    targets[CONTROLS[n].slot] = constrain(&CONTROLS[n], as_decimal(*port));
    changed = true;
  }
  if (recalled) {
    self->sweep = *recalled;
    targets[SLOT_RECALLS]++;
  }

  const bool moves = pedal != self->last[CONTROL_PEDAL];
  self->pedal_has_moved |= moves;
  if (!moves && !(recalled && self->pedal_has_moved)) return changed;
  bool has_job = false;
  for (int n = 0; n < CONTROL_COUNT; n++) {
    const Control* control = &CONTROLS[n];
    const bool is_source = control->pedal_choice >= 0 && targets[control->slot] == control->pedal_choice;
    has_job |= is_source || self->sweep.moves[n];
    if (!self->sweep.moves[n]) continue;
    targets[control->slot] = constrain(control, between(control, self->sweep.ends[n], targets[SLOT_PEDAL]));
  }
  if (moves && !has_job) {
    const Control* cutoff = &CONTROLS[CONTROL_CUTOFF];
    targets[cutoff->slot] = between(cutoff, (double[]){cutoff->min, cutoff->max}, targets[SLOT_PEDAL]);
  }
  return true;
}

static void sweep_save(const Sweep* sweep, LV2_URID_Map* map, LV2_State_Store_Function store,
                       LV2_State_Handle state) {
  for (int n = 0; n < CONTROL_COUNT; n++) {
    for (int end = 0; end < 2 && sweep->moves[n]; end++) {
      store(state, map->map(map->handle, CONTROLS[n].end_uris[end]), &sweep->ends[n][end], sizeof(double),
            map->map(map->handle, LV2_ATOM__Double), LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
    }
  }
}

static void sweep_restore(Sweep* sweep, LV2_URID_Map* map, LV2_State_Retrieve_Function retrieve,
                          LV2_State_Handle state) {
  for (int n = 0; n < CONTROL_COUNT; n++) {
    int found = 0;
    for (int end = 0; end < 2; end++) {
      size_t size;
      uint32_t type, flags;
      const double* value =
          retrieve(state, map->map(map->handle, CONTROLS[n].end_uris[end]), &size, &type, &flags);
      if (!value || type != map->map(map->handle, LV2_ATOM__Double) || size != sizeof(double)) continue;
      sweep->ends[n][end] = constrain(&CONTROLS[n], *value);
      found++;
    }
    sweep->moves[n] = found == 2 && n != CONTROL_PEDAL;
  }
}
