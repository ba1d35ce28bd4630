import { Failure } from '../../../base/errors.js';
import { parseQuantity } from '../../../base/quantity.js';
import type { PresetSummary } from '../../pedal/status.js';
import { presetFile, readPresetFile } from '../../presets/file.js';
import type { Way } from '../../presets/history.js';
import type { Presets } from '../../presets/index.js';
import { parseKnobs } from '../../presets/knobs.js';
import {
  chooseKnobs,
  copyPreset,
  importPreset,
  renamePreset,
  renumberPreset,
  unusedName,
  type Edit,
} from '../../presets/library.js';
import { recallsByName } from '../../presets/mappings.js';
import { findPreset, PRESET_NUMBER, sameName, summarise, type ListedPreset } from '../../presets/preset.js';
import type { End } from '../../presets/status.js';
import { sweepStatus } from '../../presets/summary.js';
import { parseSweep } from '../../presets/sweep.js';
import { needsPin } from '../access.js';
import type { Fields } from '../reply.js';
import { flag, scalar, type Route, type Routes } from './route.js';

/** A JSON number is a preset's number, and never a name such as "1999". */
function wanted(fields: Fields): string | number {
  const name = scalar(fields, 'name');
  return typeof name === 'number' ? name : String(name);
}

function find(presets: Presets, fields: Fields): ListedPreset {
  return findPreset(presets.list(), wanted(fields));
}

/** Answers with the preset that has `name` afterwards. */
function edit(presets: Presets, change: Edit, name: string): PresetSummary {
  presets.apply(change);
  return summarise(presets.named(name) as ListedPreset);
}

function markRoute(end: End): Route {
  return {
    takes: [],
    answer({ pedal: { presets } }) {
      presets.sound.markEnd(end);
      return sweepStatus(presets);
    },
  };
}

function historyRoute(way: Way, field: string): Route {
  return {
    takes: [],
    answer({ pedal: { presets } }, { caller, expect }) {
      const asker = expect?.[way] === undefined ? 'unseen' : 'seen';
      if (presets.history.next(way, asker)?.guarded && !caller.trusted) throw needsPin();
      return { [field]: presets.history.go(way, asker) };
    },
  };
}

export const PRESET_ROUTES: Routes = {
  'POST /api/presets/recall': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.recall(wanted(fields))),
  },
  'POST /api/presets/save': {
    takes: ['name', 'knobs', 'tempo', 'sweep'],
    answer({ pedal: { presets } }, { fields }) {
      const [tempo, sweep] = [flag(fields, 'tempo'), flag(fields, 'sweep')];
      const knobs = fields.knobs === undefined ? undefined : parseKnobs(fields.knobs);
      const overruled = sweep === false ? [] : presets.sound.overruledIn(presets.current);
      const saved = presets.save(String(scalar(fields, 'name')), { knobs, tempo, sweep });
      return { ...summarise(saved), ...(overruled.length > 0 && { overruled }) };
    },
  },
  'POST /api/presets/knobs': {
    takes: ['name', 'knobs'],
    answer({ pedal: { presets } }, { fields }) {
      const preset = find(presets, fields);
      return edit(presets, chooseKnobs(presets.shelf, preset, parseKnobs(fields.knobs)), preset.name);
    },
  },
  'POST /api/presets/delete': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => summarise(pedal.presets.remove(wanted(fields))),
  },
  'POST /api/presets/copy': {
    takes: ['name', 'to'],
    answer({ pedal: { presets } }, { fields }) {
      const to = String(scalar(fields, 'to'));
      return edit(presets, copyPreset(presets.shelf, find(presets, fields), to), to);
    },
  },
  'POST /api/presets/rename': {
    takes: ['name', 'to'],
    guarded: true,
    answer({ pedal: { presets, mapper } }, { fields }) {
      const [preset, to] = [find(presets, fields), String(scalar(fields, 'to'))];
      const change = renamePreset(presets.shelf, preset, to);
      const fixed = mapper
        .bindings()
        .find(
          ({ source, mapping }) => source === 'config' && recallsByName(mapping, preset.name, presets.list()),
        );
      if (fixed && !sameName(preset.name, to)) {
        throw new Failure(
          `The configuration file maps ${fixed.mapping.from} to "${preset.name}" by that name. Write preset:${preset.number} there first, or copy the preset.`,
        );
      }
      return edit(presets, change, to);
    },
  },
  'POST /api/presets/renumber': {
    takes: ['name', 'number', 'swap'],
    guarded: true,
    answer({ pedal: { presets } }, { fields }) {
      const [preset, number] = [
        find(presets, fields),
        parseQuantity(PRESET_NUMBER, scalar(fields, 'number')),
      ];
      const swap = flag(fields, 'swap') ?? false;
      return edit(presets, renumberPreset(presets.shelf, preset, number, swap), preset.name);
    },
  },
  'POST /api/presets/export': {
    takes: ['name'],
    answer: ({ pedal }, { fields }) => presetFile(find(pedal.presets, fields)),
  },
  'POST /api/presets/import': {
    file: 'sallen-preset',
    guarded: true,
    answer({ pedal: { presets } }, { body }) {
      const preset = readPresetFile(body);
      const name = unusedName(presets.shelf, preset.name);
      return edit(presets, importPreset(presets.shelf, { ...preset, name }), name);
    },
  },
  'POST /api/sweep': {
    takes: ['sweep'],
    answer({ pedal: { presets } }, { fields }) {
      presets.sound.setSweep(parseSweep(fields.sweep));
      return sweepStatus(presets);
    },
  },
  'POST /api/sweep/heel': markRoute('heel'),
  'POST /api/sweep/toe': markRoute('toe'),
  // These take the place of the actions' own routes, which like a footswitch could not undo a guarded change.
  'POST /api/undo': historyRoute('undo', 'undone'),
  'POST /api/redo': historyRoute('redo', 'redone'),
};
