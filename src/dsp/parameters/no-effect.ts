/** The rules by which one setting hides another. Each row of the table names its own. */

export interface Situation {
  /** The value of a parameter. */
  readonly get: (name: string) => number;
  /** Whether `sync` has a note to follow. */
  readonly hasNote: boolean;
}

/** Gives the reason if it applies, in words that fit after "but". */
export type Rule = (now: Situation) => string | false;

export const bypassed: Rule = ({ get }) => get('bypass') === 1 && 'bypass is on';

export function zero(name: string): Rule {
  return ({ get }) => get(name) === 0 && `${name} is 0`;
}

/** For whatever is heard only through the filter. */
export function filtering(...rules: Rule[]): Rule[] {
  return [bypassed, zero('mix'), ...rules];
}

export const synced: Rule = ({ get, hasNote }) =>
  get('sync') === 1 && hasNote && 'sync is on, so the note sets the cutoff';

export const syncOff: Rule = ({ get }) => get('sync') === 0 && 'sync is off';

export const notSynced: Rule = (now) => !synced(now) && 'sync is off or has no note yet';

export const notBetweenModes: Rule = ({ get }) =>
  get('mode') % 1 === 0 && 'band acts only while mode is between 0 and 1';

export const locked: Rule = ({ get }) => get('lfo.division') !== 0 && 'lfo.division locks it to the tempo';
