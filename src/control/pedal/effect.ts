/** What a change to a parameter does, in words. */

import { formatValue } from '../../dsp/parameters/scale.js';
import { PARAMETER, type ParameterName } from '../../dsp/parameters/table.js';
import { NO_NOTE } from '../../dsp/parameters/targets.js';
import type { ParameterStore } from './store.js';

/** Why a change to this parameter cannot be heard, if another one hides it. */
export function hiddenBy(store: ParameterStore, name: ParameterName): string | undefined {
  const now = {
    get: (other: string) => store.get(other as ParameterName),
    chosen: (other: string) =>
      formatValue(PARAMETER[other as ParameterName], store.get(other as ParameterName)),
    hasNote: store.hasRiff || store.get('follow') !== 0 || store.note !== NO_NOTE,
  };
  return PARAMETER[name].noEffect.map((rule) => rule(now)).find((reason) => reason !== false);
}

/** "cutoff = 1.2 kHz", or "cutoff = 1.2 kHz, but bypass is on". For `pedal`, what it has moved. */
export function describeValue(store: ParameterStore, name: ParameterName): string {
  const moved = name === 'pedal' ? store.expression.parameters : [];
  if (moved.length > 0) return moved.map((each) => describeValue(store, each.name)).join('; ');
  const reason = hiddenBy(store, name);
  return `${name} = ${formatValue(PARAMETER[name], store.get(name))}${reason ? `, but ${reason}` : ''}`;
}
