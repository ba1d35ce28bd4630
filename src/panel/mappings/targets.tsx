/** What a control can be mapped to. */

import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { findKnob } from '../../dsp/parameters/knobs.js';
import { PARAMETERS } from '../../dsp/parameters/table.js';
import { statusNow, useStatus } from '../link/link.js';
import { referenceTo } from '../presets/names.js';
import { Menu } from '../ui/form.js';

export const NOTHING = 'nothing';
const RECALL = 'preset:';

export function labelOf(target: string): string {
  if (target === NOTHING) return 'Nothing';
  if (target.startsWith(RECALL)) return `Preset ${target.slice(RECALL.length)}`;
  const named = [...PARAMETERS, ...statusNow().actions].find(({ name }) => name === target);
  return named?.label ?? target;
}

/** The daemon calls a knob `env.depth` or `q`. This puts the label on the panel for each such word outside quotes. */
export function withLabels(sentence: string): string {
  return sentence.replace(/"[^"]*"|[^\s,;]+/g, labelOf);
}

/** It could end a show, so only a long press may do it, and only the PIN may map it. */
export function isGuarded(target: string): boolean {
  return statusNow().actions.some(({ name, guarded }) => name === target && guarded);
}

/** Whether a long press can do it: all but a knob or a choice. */
export function canBeHeld(target: string): boolean {
  return (findKnob(target)?.parameter.curve ?? 'switch') === 'switch';
}

interface TargetMenuProps {
  label: string;
  value: string;
  onChoose: (target: string) => void;
  offers: (target: string) => boolean;
  disabled?: boolean;
}

export function TargetMenu({ offers, ...menu }: TargetMenuProps): VNode {
  const presets = useStatus((status) => status.presets);
  const options = useMemo(() => {
    const groups = Object.entries({
      Knobs: PARAMETERS.filter(({ curve, byNameOnly }) => curve !== 'switch' && !byNameOnly).map(
        ({ name }) => name,
      ),
      Switches: PARAMETERS.filter(({ curve }) => curve === 'switch').map(({ name }) => name),
      Actions: [...statusNow().actions.map(({ name }) => name), NOTHING],
      Presets: presets.map(({ name }) => RECALL + referenceTo(name)),
    }).map(([title, targets]): [string, string[]] => [title, targets.filter(offers)]);
    // A file may name a symbol, or a preset by its number.
    if (!groups.some(([, targets]) => targets.includes(menu.value))) groups.push(['Other', [menu.value]]);
    return groups
      .filter(([, targets]) => targets.length > 0)
      .map(([title, targets]) => (
        <optgroup key={title} label={title}>
          {targets.map((target) => (
            <option key={target} value={target}>
              {labelOf(target)}
            </option>
          ))}
        </optgroup>
      ));
  }, [presets]);
  return <Menu {...menu}>{options}</Menu>;
}
