/** The settings under which a knob turns and nothing is heard. */

import { PARAMETERS, type ParameterName, type ParameterValues } from '../../dsp/parameters.js';

const FAINT_LEVEL_DB = -40;

function whyInert(name: ParameterName, values: ParameterValues, hasNote: boolean): string | false {
  const locked = values['lfo.division'] !== 0;
  if (name === 'cutoff') return values.sync === 1 && hasNote && 'sync is on';
  if (name === 'ratio') return values.sync === 0 ? 'sync is off' : !hasNote && 'no note has been played';
  if (name === 'band') return (values.mode === 0 || values.mode === 1) && `mode is ${values.mode}`;
  if (name.endsWith('.depth')) return false;
  if (name.startsWith('env.')) return values['env.depth'] === 0 && 'env.depth is 0';
  if (name === 'tempo' && !locked) return 'lfo.division is free';
  if (name === 'lfo.rate' && locked) return 'lfo.division follows the tempo';
  return (name === 'tempo' || name.startsWith('lfo.')) && values['lfo.depth'] === 0 && 'lfo.depth is 0';
}

/** For each parameter that has no effect at present, the words that follow "no effect while". */
export function inertParameters(
  values: ParameterValues,
  hasNote: boolean,
): Partial<Record<ParameterName, string>> {
  const inert: Partial<Record<ParameterName, string>> = {};
  for (const { name } of PARAMETERS) {
    const reason = whyInert(name, values, hasNote);
    if (reason) inert[name] = reason;
  }
  return inert;
}

/** Advice on a setting that hides every other knob. */
export function settingHints({ bypass, mix, level }: ParameterValues): string[] {
  if (bypass) return ['Bypass is on, so no knob is heard.'];
  if (level <= FAINT_LEVEL_DB) return [`Level is at ${Math.round(level)} dB, so the output is barely heard.`];
  return mix === 0 ? ['Mix is 0, so the filter is not heard.'] : [];
}
