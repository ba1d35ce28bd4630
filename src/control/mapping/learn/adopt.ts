/** Fits what learn has found in among the mappings that its control has already. */

import { findKnob } from '../../../dsp/parameters/knobs.js';
import { hears, type Binding } from '../binding.js';
import { spell } from '../control.js';
import { isEncoder } from '../encoder.js';
import { byPrecedence, precedence, tidy, type Mapping, type Sourced } from '../mapping.js';
import type { Plugs } from '../plugs.js';
import { isGuarded, NOTHING, sameTarget } from '../target.js';
import type { Recognised } from './learner.js';

export interface Wish {
  target: string;
  hold: boolean;
  add: boolean;
  /** Whether the caller may copy a configured long press that could end a show. */
  mayGuard: boolean;
}

export interface Adoption {
  /** All learned mappings. */
  learned: Mapping[];
  mapping: Mapping;
  /** Sentences on what was kept and what was lost. */
  notes: string[];
}

/** A 14-bit control is also its coarse half. */
function coarse(from: string): string {
  return from.replace(/^cc14 /, 'cc ');
}

/** The switch keeps its jobs. The first that a short press can do gets the long press. */
function withHold(found: Mapping, present: readonly Mapping[]): Mapping[] {
  const jobs = present
    .filter(({ to }) => to !== NOTHING)
    .map((old) => {
      const isPressed = old.mode === 'toggle' || (findKnob(old.to)?.parameter.curve ?? 'switch') === 'switch';
      const mode = isPressed && old.mode !== 'momentary' ? 'toggle' : old.mode;
      return { ...found, to: old.to, range: old.range, mode, hold: undefined };
    });
  const holder = jobs.find(({ mode }) => mode === 'toggle');
  return [{ ...(holder ?? found), hold: found.hold }, ...jobs.filter((job) => job !== holder)];
}

/** What the player has set for the same job stays, as far as it fits the control. */
function inherit(found: Mapping, present: readonly Mapping[], hold: string | undefined): Mapping {
  const same = present.find(({ to }) => sameTarget(to, found.to));
  return {
    ...found,
    ...(same?.range && { to: same.to, range: same.range }),
    steps: isEncoder(found.mode) ? same?.steps : undefined,
    takeover: found.mode === undefined && !found.guessed ? same?.takeover : undefined,
    ...(hold && { hold, guessed: undefined }),
  };
}

function notesOn(before: readonly Mapping[], after: readonly Mapping[]): string[] {
  const jobs = (mappings: readonly Mapping[]): string[] =>
    mappings.flatMap(({ to, hold }) => [to, hold ?? NOTHING]).filter((job) => job !== NOTHING);
  const lost = jobs(before).filter((job) => !jobs(after).some((kept) => sameTarget(job, kept)));
  return [
    ...(after[0].range ? ['Its range is kept.'] : []),
    ...(lost.length > 0 ? [`It no longer controls ${[...new Set(lost)].join(' or ')}.`] : []),
  ];
}

/** `bindings` are all that are at work. */
export function adopt(
  { event, verdict }: Recognised,
  wish: Wish,
  bindings: Binding[],
  plugs: Plugs,
): Adoption {
  const { origin, control, device, channel, argument = 1 } = event;
  const from = spell(control);
  const heardAt = { ...event, socket: plugs.socketOf(origin) };
  const isIts = (mapping: Mapping): boolean =>
    coarse(mapping.from) === coarse(from) && hears(mapping, heardAt);
  // What was learned while there was only one such device belongs to the one that was there first.
  const elder = plugs.elderOf(origin);
  const all = bindings.map(({ mapping, source }) => {
    const isElders = source === 'learned' && elder && mapping.device === device && !mapping.socket;
    return { source, mapping: isElders && isIts(mapping) ? { ...mapping, socket: elder } : mapping };
  });
  const its = all.filter(({ mapping }) => isIts(mapping)).sort(byPrecedence);
  const playing = its.filter((each) => precedence(each) === precedence(its[0])).map(({ mapping }) => mapping);
  const chosen = its.filter(({ source }) => source !== 'default').map(({ mapping }) => mapping);

  const socket = plugs.socketToLearn(origin);
  const place = { from, device, socket, channel, argument: argument > 1 ? argument : undefined };
  const found: Mapping = { ...place, to: wish.target, ...verdict.manner };
  const others = playing.filter(
    (old) => chosen.includes(old) && old.to !== NOTHING && !sameTarget(old.to, found.to),
  );
  const holder = its.find(
    ({ source, mapping: { hold } }) => hold && (wish.mayGuard || source === 'learned' || !isGuarded(hold)),
  );
  const made = wish.hold
    ? withHold({ ...found, to: NOTHING, hold: wish.target }, playing)
    : [inherit(found, chosen, verdict.releases ? holder?.mapping.hold : undefined)];
  if (wish.add && !wish.hold)
    made.push(...others.map((old) => ({ ...old, ...place, from: old.from, hold: undefined })));

  // One for any device goes on playing for the others.
  const isReplaced = (each: Sourced): boolean =>
    its.includes(each) && (device === undefined || each.mapping.device !== undefined);
  const kept = all.filter((each) => each.source === 'learned' && !isReplaced(each));
  const [mapping, ...rest] = made.map(tidy);
  return {
    learned: [...kept.map((each) => each.mapping), ...rest, mapping],
    mapping,
    notes: notesOn(playing, made),
  };
}
