/** Lays out a control for every row of the parameter table. A narrow screen shows one group at a time. */

import type { VNode } from 'preact';
import type { LeanStatus } from '../../control/pedal/status.js';
import { GROUPS, PARAMETERS } from '../../dsp/parameters/table.js';
import { Cell, useCell } from '../link/cell.js';
import { useStatus } from '../link/link.js';
import { Control } from './controls.js';
import { SweepControls } from './sweep.js';
import { TrimButton } from './trim.js';

type RackGroup = keyof typeof GROUPS;

const NAMES = Object.keys(GROUPS) as RackGroup[];
/** What a group has beside its parameters. */
const EXTRAS: Partial<Record<RackGroup, () => VNode>> = { pedal: SweepControls, input: TrimButton };
/** Whether a group shapes the sound at present, for the dot on its tab. */
const IN_USE: Partial<Record<RackGroup, (status: LeanStatus) => boolean>> = {
  drive: ({ parameters }) => parameters.drive > 0 || parameters.regen > 0,
  pitch: ({ parameters }) => parameters.sync === 1,
  env: ({ parameters }) => parameters['env.depth'] !== 0,
  lfo: ({ parameters }) => parameters['lfo.depth'] !== 0,
  pedal: ({ sweep }) => Object.keys(sweep).length > 0,
};

/** It outlasts a visit to another page. */
const chosen = new Cell<RackGroup>(NAMES[0]);

function Tab({ group, checked }: { group: RackGroup; checked: boolean }): VNode {
  const inUse = useStatus((status) => IN_USE[group]?.(status));
  return (
    <label data-group={group} class={inUse ? 'in-use' : undefined}>
      <input type="radio" name="group" checked={checked} onChange={() => (chosen.value = group)} />
      {GROUPS[group]}
    </label>
  );
}

function Section({ group, isChosen }: { group: RackGroup; isChosen: boolean }): VNode {
  const parameters = PARAMETERS.filter((parameter) => parameter.group === group);
  const Extra = EXTRAS[group];
  const style = { '--columns': String(Extra ? 2 : Math.max(2, Math.ceil(parameters.length / 2))) };
  return (
    <section
      aria-label={GROUPS[group]}
      data-group={group}
      class={isChosen ? 'chosen' : undefined}
      style={style}
    >
      <h2>{GROUPS[group]}</h2>
      <div class="controls">
        {parameters.map((parameter) => (
          <Control key={parameter.name} parameter={parameter} />
        ))}
        {Extra && <Extra />}
      </div>
    </section>
  );
}

export function Rack(): VNode {
  const shown = useCell(chosen);
  return (
    <div id="rack">
      <div id="tabs" role="radiogroup" aria-label="Knobs shown">
        {NAMES.map((group) => (
          <Tab key={group} group={group} checked={group === shown} />
        ))}
      </div>
      <div id="groups">
        {NAMES.map((group) => (
          <Section key={group} group={group} isChosen={group === shown} />
        ))}
      </div>
    </div>
  );
}
