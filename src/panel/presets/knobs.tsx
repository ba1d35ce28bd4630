/** The choice of a preset's main knobs. */

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PresetSummary } from '../../control/pedal/status.js';
import { MAX_KNOBS } from '../../dsp/parameters/knobs.js';
import { PARAMETERS } from '../../dsp/parameters/table.js';
import { post } from '../link/api.js';
import { statusNow } from '../link/link.js';
import { ParameterOptions } from '../play/options.js';
import { Form, Menu, Problem, useTask } from '../ui/form.js';
import { closeSheet, Sheet } from '../ui/sheet.js';
import { referenceTo } from './names.js';

/** An empty name is an empty place. */
export function KnobMenus({
  knobs,
  onKnobs,
}: {
  knobs: string[];
  onKnobs: (knobs: string[]) => void;
}): VNode {
  const places = Array.from({ length: MAX_KNOBS }, (_, at) => knobs.at(at) ?? '');
  const offered = PARAMETERS.filter(
    ({ name, outsidePresets }) => !outsidePresets || name === 'tempo' || knobs.includes(name),
  );
  // A knob that has another place already changes places.
  const choose = (at: number, name: string): void =>
    onKnobs(places.map((each) => (each && each === name ? places[at] : each)).with(at, name));
  return (
    <div class="parts">
      {places.map((name, at) => (
        <Menu key={at} label={`Knob ${at + 1}`} value={name} onChoose={(next) => choose(at, next)}>
          <option value="">None</option>
          <ParameterOptions parameters={offered} />
        </Menu>
      ))}
    </div>
  );
}

export function KnobsSheet({ preset }: { preset: PresetSummary }): VNode {
  const [knobs, setKnobs] = useState<string[]>(statusNow().knobs);
  const task = useTask();
  const submit = (): Promise<void> =>
    post('presets/knobs', { name: referenceTo(preset.name), knobs: knobs.filter(Boolean) }).then(closeSheet);
  return (
    <Sheet title={`Main knobs of ${preset.name}`}>
      <Form task={task} submit={submit}>
        <KnobMenus knobs={knobs} onKnobs={setKnobs} />
        <Problem text={task.error} />
        <button class="primary">Apply</button>
      </Form>
    </Sheet>
  );
}
