/** Lists mappings, and changes them one at a time. Only learned ones are stored, so every change makes those. */

import { createHash } from 'node:crypto';
import { UsageError } from '../../base/errors.js';
import { findKnob } from '../../dsp/parameters/knobs.js';
import type { Playable } from '../pedal/actions.js';
import { seekPreset, type ListedPreset } from '../presets/preset.js';
import { hears, type Binding } from './binding.js';
import { KINDS } from './control.js';
import { describeMapping } from './describe.js';
import { isEncoder } from './encoder.js';
import { checkRoom, type Mapper } from './mapper.js';
import { placeOf, precedence, RECALL, samePlace, tidy, type ListedMapping, type Mapping } from './mapping.js';
import { fittingModes, mappingSchema, withoutMisfits } from './schema.js';
import { checkPreset, NOTHING, sameTarget } from './target.js';

type Editable = Playable & { readonly mapper: Mapper };

/** Keys of a mapping, as a user gives them. Null removes one. */
export type Changes = Record<string, unknown>;

interface Row {
  binding: Binding;
  listed: ListedMapping;
}

/** The status asks for the list many times a second. */
const listings = new WeakMap<readonly ListedPreset[], Row[]>();

function list(bindings: readonly Binding[], presets: readonly ListedPreset[]): Row[] {
  const ids = new Set<string>();
  return bindings.map((binding) => {
    const { mapping, source, control } = binding;
    let id = JSON.stringify([source, placeOf(mapping), mapping.to]);
    do id = createHash('sha1').update(id).digest('hex').slice(0, 6);
    while (ids.has(id));
    ids.add(id);
    const hidden = bindings.some(
      (over) =>
        over.mapping.from === mapping.from &&
        precedence(over) < precedence(binding) &&
        hears(over.mapping, mapping),
    );
    const [description, modes] = [describeMapping(mapping), fittingModes(control, mapping)];
    const missing = [mapping.to, mapping.hold]
      .flatMap((job) => (job?.startsWith(RECALL) ? job.slice(RECALL.length) : []))
      .find((name) => !seekPreset(presets, name));
    const takesOver = binding.takeover && binding.mode === 'absolute';
    return { binding, listed: { ...mapping, description, source, id, hidden, modes, takesOver, missing } };
  });
}

function rowsOf(mapper: Mapper): Row[] {
  const presets = mapper.pedal.presets.list();
  const [bindings, known] = [mapper.bindings(), listings.get(presets)];
  const isCurrent =
    known?.length === bindings.length && known.every((row, at) => row.binding === bindings[at]);
  const rows = isCurrent ? known : list(bindings, presets);
  listings.set(presets, rows);
  return rows;
}

/** Learned ones come first, in the order in which they are stored. */
export function listMappings(mapper: Mapper): ListedMapping[] {
  return rowsOf(mapper).map(({ listed }) => listed);
}

function findRow(mapper: Mapper, id: string): Row {
  const row = rowsOf(mapper).find(({ listed }) => listed.id === id.trim().toLowerCase());
  if (!row) throw new UsageError({ cause: 'no-mapping', name: id });
  if (!row.listed.hidden) return row;
  throw new UsageError(`Another mapping of ${row.listed.from} hides this one. Change or delete that one.`);
}

/**
 * The learned mappings, with this one among them. A learned mapping hides every other of its control, so one from
 * the configuration or the default map brings the rest of that control's with it.
 */
function learnedWith(mapper: Mapper, { mapping, source }: Binding): Mapping[] {
  const siblings = mapper
    .bindings()
    .filter((each) => each.source === source && samePlace(each.mapping, mapping));
  return [...mapper.learned(), ...(source === 'learned' ? [] : siblings.map((each) => each.mapping))];
}

/** A key that was not given, and no longer fits, goes: the range of another target, or an encoder's steps. */
function parse(pedal: Editable, base: Partial<Mapping>, changes: Changes): Mapping {
  const entries = Object.entries({ ...base, ...changes }).filter(([, value]) => (value ?? null) !== null);
  const result = mappingSchema.safeParse(withoutMisfits(Object.fromEntries(entries), Object.keys(changes)));
  if (!result.success) throw new UsageError(result.error.issues.map(({ message }) => message).join(' '));
  for (const key of ['to', 'hold'] as const)
    if (key in changes) checkPreset(pedal, result.data[key] ?? NOTHING);
  return tidy(result.data);
}

/** Without a release, every press would be a long one. Learn's guess at a switch may be of such a button. */
function requireRelease(mapper: Mapper, made: Mapping, before?: Mapping): void {
  if (made.hold === undefined || before?.hold !== undefined) return;
  const values = mapper.heardFrom(made);
  const inDoubt = values.length > 1 || (before?.guessed && before.mode === 'toggle');
  if (!inDoubt || new Set(values).size > 1) return;
  throw new UsageError(
    `A long press needs a switch that also sends its release, and none has come from ${made.from}. Set the switch to momentary, press it once, and try again.`,
  );
}

function isSilencer({ to, hold }: Mapping): boolean {
  return to === NOTHING && hold === undefined;
}

/** Stores the learned mappings, of which `made` is the one that was asked for. */
function store(mapper: Mapper, learned: readonly Mapping[], made: Mapping): ListedMapping {
  const beside = learned.filter((other) => other !== made && samePlace(other, made));
  if (beside.some((other) => sameTarget(other.to, made.to) && !isSilencer(other)))
    throw new UsageError(`${made.from} has a mapping to ${made.to} already. Edit that one.`);
  const next = learned.filter((other) => !(beside.includes(other) && isSilencer(other)));
  checkRoom(next.length);
  mapper.change(`mapping ${made.from} to ${made.to}`, next, true);
  return listMappings(mapper)[next.indexOf(made)];
}

/** Without this, the mapping that was moved or deleted would play on beneath the learned ones. */
function silencing(learned: readonly Mapping[], { mapping, source }: Binding): Mapping[] {
  const isCovered = source === 'learned' || learned.some((other) => samePlace(other, mapping));
  return isCovered ? [...learned] : [...learned, tidy({ ...placeOf(mapping), to: NOTHING })];
}

/** Swaps the ends of the range, or else those of the travel. */
function reversed(mapping: Mapping, { control }: Binding): Mapping {
  const knob = findKnob(mapping.to);
  const { range, travel = [0, KINDS[control.kind].top] } = mapping;
  if (!knob) return { ...mapping, travel: [travel[1], travel[0]] };
  const rising = knob.toParameter(knob.min) < knob.toParameter(knob.max);
  const [start, end] = range ?? (rising ? [knob.min, knob.max] : [knob.max, knob.min]);
  return { ...mapping, range: [end, start] };
}

/** With `id`, the control of that mapping gets one more target, and keeps those that it has. */
export function addMapping(pedal: Editable, changes: Changes, id?: string): ListedMapping {
  const { mapper } = pedal;
  const like = id === undefined ? undefined : findRow(mapper, id).binding;
  const base = like && { ...placeOf(like.mapping), travel: like.mapping.travel, mode: like.mapping.mode };
  const made = parse(
    pedal,
    { ...base, ...(isEncoder(base?.mode) && { steps: like?.mapping.steps }) },
    changes,
  );
  requireRelease(mapper, made, like?.mapping);
  return store(mapper, [...(like ? learnedWith(mapper, like) : mapper.learned()), made], made);
}

export function editMapping(pedal: Editable, id: string, changes: Changes, reverse = false): ListedMapping {
  const { mapper } = pedal;
  const { binding } = findRow(mapper, id);
  const { mapping } = binding;
  const keepsRange =
    !('to' in changes) || String(changes.to).trim().toLowerCase() === mapping.to.toLowerCase();
  // What the player has chosen is a guess no longer.
  const keepsGuess = !reverse && !['from', 'to', 'hold', 'mode', 'travel'].some((key) => key in changes);
  const base = {
    ...mapping,
    ...(!keepsRange && { range: undefined }),
    ...(!keepsGuess && { guessed: undefined }),
  };
  const edited = parse(pedal, base, changes);
  const made = reverse ? parse(pedal, reversed(edited, binding), {}) : edited;
  requireRelease(mapper, made, mapping);
  const learned = learnedWith(mapper, binding).map((each) => (each === mapping ? made : each));
  return store(mapper, silencing(learned, binding), made);
}

export function deleteMapping({ mapper }: Editable, id: string): { deleted: ListedMapping; effect: string } {
  const { binding, listed } = findRow(mapper, id);
  const rest = learnedWith(mapper, binding).filter((each) => each !== binding.mapping);
  const learned = silencing(rest, binding);
  checkRoom(learned.length);
  mapper.change(`deleting the mapping of ${listed.from}`, learned, true);
  const effect =
    listed.source === 'learned'
      ? `Deleted ${listed.description}`
      : `Silenced ${listed.description}. To get it back, delete the learned mappings of ${listed.from}.`;
  return { deleted: listed, effect };
}
