/** What the expression pedal moves in this preset: taken from the knobs at each end, or typed. */

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { LeanStatus } from '../../control/pedal/status.js';
import type { End, Ends, Sweep } from '../../control/presets/status.js';
import { SLOTS } from '../../dsp/parameters/no-effect.js';
import { formatValue } from '../../dsp/parameters/scale.js';
import {
  chosen,
  PARAMETER,
  PARAMETERS,
  type Parameter,
  type ParameterName,
} from '../../dsp/parameters/table.js';
import { post } from '../link/api.js';
import { statusNow, useStatus } from '../link/link.js';
import { EndInput, type EndValue } from '../mappings/ends.js';
import { Form, Menu, Problem, useTask } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { act } from '../ui/toast.js';
import { ParameterOptions } from './options.js';
import { slotTargets } from './parts.js';

const ENDS: readonly End[] = ['heel', 'toe'];
const WHOLE_CUTOFF = [PARAMETER.cutoff, [PARAMETER.cutoff.min, PARAMETER.cutoff.max]] as const;

function swept(sweep: Sweep): [Parameter, Ends][] {
  return (Object.entries(sweep) as [ParameterName, Ends][]).map(([name, ends]) => [PARAMETER[name], ends]);
}

function SweepSheet(): VNode {
  const [rows, setRows] = useState<[Parameter, readonly EndValue[]][]>(() => swept(statusNow().sweep));
  const [{ sound }] = useState(statusNow);
  const task = useTask();
  const add = (name: string): void => {
    const parameter = PARAMETER[name as ParameterName];
    setRows([...rows, [parameter, [statusNow().parameters[parameter.name], parameter.max]]]);
  };
  const type = (at: number, side: number, text: string): void =>
    setRows(rows.with(at, [rows[at][0], rows[at][1].with(side, text)]));
  const submit = (): Promise<void> =>
    post('sweep', {
      sweep: Object.fromEntries(rows.map(([{ name }, ends]) => [name, ends])),
      expect: { sound },
    }).then(closeSheet);
  const others = PARAMETERS.filter(
    (each) => !each.outsidePresets && !each.byNameOnly && !rows.some(([taken]) => taken === each),
  );
  return (
    <Sheet title="What the pedal moves" guarded>
      <Form task={task} submit={submit}>
        {rows.length === 0 && (
          <p class="help">
            With nothing chosen, the pedal moves the whole cutoff, unless a slot takes the pedal.
          </p>
        )}
        {rows.map(([parameter, ends], at) => (
          <div key={parameter.name} class="ends">
            {ENDS.map((end, side) => (
              <EndInput
                key={end}
                label={`${parameter.label}, ${end}`}
                parameter={parameter}
                value={ends[side]}
                onText={(text) => type(at, side, text)}
              />
            ))}
            <IconButton
              icon="delete"
              label={`Remove ${parameter.label}`}
              onClick={() => setRows(rows.toSpliced(at, 1))}
            />
          </div>
        ))}
        <Menu label="Add a knob" value="" onChoose={add}>
          <option value="">Choose…</option>
          <ParameterOptions parameters={others} />
        </Menu>
        <Problem text={task.error} />
        <button class="primary">Apply</button>
      </Form>
    </Sheet>
  );
}

/** Without a sweep: the target of a slot that takes the pedal, or else the whole cutoff. */
function slotTarget({ parameters }: LeanStatus): ParameterName | undefined {
  return slotTargets(parameters).find((_, at) => chosen(parameters, `${SLOTS[at]}.source`) === 'pedal');
}

export function SweepButton(): VNode {
  const rows = swept(useStatus(({ sweep }) => sweep));
  const target = useStatus(slotTarget);
  const [parameter, ends] = rows.at(0) ?? (target ? [PARAMETER[target]] : WHOLE_CUTOFF);
  return (
    <button
      class="sweep"
      aria-description="Edit what the pedal moves"
      onClick={() => openSheet(<SweepSheet />)}
    >
      <b>
        {parameter.label}
        {rows.length > 1 && ` +${rows.length - 1}`}
      </b>
      {ends ? (
        <small>
          <span>{formatValue(parameter, ends[0])}</span> <span>to {formatValue(parameter, ends[1])}</span>
        </small>
      ) : (
        <small>by a slot</small>
      )}
    </button>
  );
}

export function SweepControls(): VNode {
  const mark = useStatus(({ sweepMark }) => sweepMark);
  return (
    <>
      <SweepButton />
      {ENDS.map((end) => (
        <button key={end} aria-pressed={mark === end} onClick={() => act(`sweep/${end}`)}>
          Set {end}
        </button>
      ))}
    </>
  );
}

/** Stays in view while the player visits the other groups of knobs. */
export function SweepPrompt({ mark }: { mark: End }): VNode {
  const other = mark === 'heel' ? 'toe' : 'heel';
  return (
    <div class="advice" data-group="pedal">
      <p>
        The {mark} is set. Turn the knobs for the {other}.
      </p>
      <button class="primary" onClick={() => act(`sweep/${other}`)}>
        Set {other}
      </button>
      <IconButton icon="close" label="Cancel" onClick={() => act('sweep', { sweep: statusNow().sweep })} />
    </div>
  );
}
