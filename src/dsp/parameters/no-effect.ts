/** The rules by which one setting hides another. Each row of the table names its own. */

export interface Situation {
  /** The value of a parameter. */
  readonly get: (name: string) => number;
  /** The name of a choice's value. */
  readonly chosen: (name: string) => string;
  /** Whether `sync` has a note to follow. */
  readonly hasNote: boolean;
}

/** Gives the reason if it applies, in words that fit after "but". */
export type Rule = (now: Situation) => string | false;

export const bypassed: Rule = ({ get }) => get('bypass') === 1 && 'bypass is on';

export function zero(name: string): Rule {
  return (now) => now.get(name) === 0 && !inSlot(now, 'target', name) && `${name} is 0`;
}

/** For whatever is heard only through the filter. */
export function filtering(...rules: Rule[]): Rule[] {
  return [bypassed, zero('mix'), ...rules];
}

export const synced: Rule = ({ get, hasNote }) =>
  get('sync') === 1 && hasNote && 'sync is on, so the note sets the cutoff';

export function is(name: string, value: string): Rule {
  return ({ chosen }) => chosen(name) === value && `${name} is ${value}`;
}

export function unless(name: string, value: string): Rule {
  return ({ chosen }) => chosen(name) !== value && `${name} is not ${value}`;
}

export const morphing = unless('response', 'morph');

export const SLOTS = ['mod1', 'mod2', 'mod3', 'mod4'] as const;

/** Whether a slot that is on has this source or this target. */
function inSlot({ get, chosen }: Situation, end: 'source' | 'target', name: string): boolean {
  const isOn = (slot: string): boolean => get(`${slot}.source`) !== 0 && get(`${slot}.amount`) !== 0;
  return SLOTS.some((slot) => isOn(slot) && chosen(`${slot}.${end}`) === name);
}

/** For a source that nothing takes. */
export function idle(source: 'envelope' | 'trigger' | 'lfo' | 'steps'): Rule {
  const depth = zero(`${source === 'envelope' ? 'env' : source}.depth`);
  return (now) => !inSlot(now, 'source', source) && (zero('mix')(now) || depth(now));
}

export const hearsNoNotes: Rule = (now) =>
  (now.chosen('steps.division') !== 'note' || idle('steps')(now)) && idle('trigger')(now);

export const synthSilent: Rule = zero('synth.level');

export const unfollowed: Rule = (now) =>
  now.get('sync') === 0 &&
  synthSilent(now) &&
  zero('sub.level')(now) &&
  !inSlot(now, 'source', 'pitch') &&
  'sync is off';

export const notSynced: Rule = (now) => !synced(now) && 'sync is off or has no note yet';

export const notBetweenModes: Rule = (now) =>
  now.get('mode') % 1 === 0 &&
  !inSlot(now, 'target', 'mode') &&
  'band acts only while mode is between 0 and 1';

export const locked: Rule = ({ get }) => get('lfo.division') !== 0 && 'lfo.division locks it to the tempo';
