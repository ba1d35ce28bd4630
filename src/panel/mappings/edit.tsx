/** Changes one mapping, or gives its control a second target. */

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { LeanStatus } from '../../control/pedal/status.js';
import { findKnob } from '../../dsp/parameters/knobs.js';
import { post } from '../link/api.js';
import { Confirm } from '../ui/confirm.js';
import { Check, Form, Menu, Problem, useTask } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';
import { closeSheet, openSheet, Sheet } from '../ui/sheet.js';
import { say } from '../ui/toast.js';
import { EndInput, type EndValue } from './ends.js';
import { canBeHeld, isGuarded, NOTHING, TargetMenu, withLabels } from './targets.js';

export type ShownMapping = LeanStatus['mappings'][number];

interface MappingProps {
  mapping: ShownMapping;
}

/** Undefined is the whole of the target. */
type Range = readonly EndValue[] | undefined;

const MODES: Record<ShownMapping['modes'][number], string> = {
  absolute: 'Knob, fader or pedal',
  momentary: 'Switch: on while it is held',
  toggle: 'Switch: each press counts',
  latching: 'Latching switch',
  'twos-complement': 'Encoder: sends 1 and 127',
  offset: 'Encoder: sends 65 and 63',
  'sign-bit': 'Encoder: sends 1 and 65',
};

/** "cc 11 on Pedal, channel 1" */
export function controlOf({ from, device, socket, channel, argument }: ShownMapping): string {
  const parts = [
    device ? `${from} on ${device}` : from,
    socket && `socket ${socket}`,
    channel && `channel ${channel}`,
    argument && `argument ${argument}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function RangeInputs(props: { to: string; range: Range; onRange: (range: Range) => void }): VNode | null {
  const knob = findKnob(props.to);
  if (!knob) return null;
  const ends = props.range ?? [knob.min, knob.max];
  return (
    <div class="ends">
      {['From', 'To'].map((label, side) => (
        <EndInput
          key={label}
          label={label}
          parameter={{ ...knob.parameter, unit: knob.unit }}
          value={ends[side]}
          onText={(text) => props.onRange(ends.with(side, text))}
        />
      ))}
      <IconButton
        icon="swap"
        label="Reverse the direction"
        onClick={() => props.onRange([ends[1], ends[0]])}
      />
    </div>
  );
}

/** The target and its range. Another target starts with the whole of its range. */
function useTarget(first: string, firstRange: Range): [to: string, range: Range, inputs: VNode] {
  const [{ to, range }, set] = useState({ to: first, range: firstRange });
  const inputs = (
    <>
      <TargetMenu
        label="Target"
        value={to}
        onChoose={(target) => set({ to: target, range: undefined })}
        offers={(target) => !isGuarded(target)}
      />
      <RangeInputs to={to} range={range} onRange={(ends) => set({ to, range: ends })} />
    </>
  );
  return [to, range, inputs];
}

function SecondTargetSheet({ mapping }: MappingProps): VNode {
  const [to, range, inputs] = useTarget(mapping.to === 'q' ? 'cutoff' : 'q', undefined);
  const task = useTask();
  return (
    <Sheet title={`Second target for ${controlOf(mapping)}`} guarded>
      <Form task={task} submit={() => post('mappings/add', { id: mapping.id, to, range }).then(closeSheet)}>
        {inputs}
        <Problem text={task.error} />
        <button class="primary">Add</button>
      </Form>
    </Sheet>
  );
}

function DeleteSheet({ mapping: { id, description, source } }: MappingProps): VNode {
  const remove = async (): Promise<void> => {
    const { effect } = await post<{ effect: string }>('mappings/delete', { id });
    closeSheet();
    say(withLabels(effect));
  };
  return (
    <Confirm title="Delete this mapping?" button="Delete" proceed={remove}>
      {description}.{source !== 'learned' && ' The control will do nothing. You can bring the mapping back.'}
    </Confirm>
  );
}

export function EditSheet({ mapping }: MappingProps): VNode {
  const wasInverted = mapping.travel !== undefined && mapping.travel[0] > mapping.travel[1];
  const [to, range, inputs] = useTarget(mapping.to, mapping.range);
  const [mode, setMode] = useState<string>(mapping.mode ?? '');
  const [hold, setHold] = useState(mapping.hold ?? NOTHING);
  const [takeover, setTakeover] = useState(mapping.takesOver);
  const [inverted, setInverted] = useState(wasInverted);
  const task = useTask();

  const curve = findKnob(to)?.parameter.curve;
  const isSwitch = mode === '' ? canBeHeld(to) || mapping.hold !== undefined : mode === 'toggle';
  const isKnob =
    curve !== undefined && curve !== 'switch' && !isSwitch && (mode === '' || mode === 'absolute');
  // Only what was changed is sent, so the daemon may drop a setting that does not fit any more.
  const save = async (): Promise<void> => {
    await post('mappings/edit', {
      id: mapping.id,
      ...(to !== mapping.to && { to }),
      ...(range !== mapping.range && { range: range ?? null }),
      ...(mode !== (mapping.mode ?? '') && { mode: mode || null }),
      ...((isSwitch ? hold : NOTHING) !== (mapping.hold ?? NOTHING) && {
        hold: isSwitch && hold !== NOTHING ? hold : null,
      }),
      ...(isKnob && takeover !== mapping.takesOver && { takeover }),
      ...(!curve && inverted !== wasInverted && { reverse: true }),
    });
    closeSheet();
  };
  const modes = to === mapping.to ? mapping.modes : (Object.keys(MODES) as ShownMapping['modes']);
  return (
    <Sheet title={controlOf(mapping)} guarded>
      <Form task={task} submit={save}>
        {inputs}
        <Menu label="Mode" value={mode} onChoose={setMode}>
          <option value="">Automatic</option>
          {modes.map((each) => (
            <option key={each} value={each}>
              {MODES[each]}
            </option>
          ))}
        </Menu>
        {isSwitch && <TargetMenu label="Long press" value={hold} onChoose={setHold} offers={canBeHeld} />}
        {isKnob && (
          <Check checked={takeover} onCheck={setTakeover}>
            Soft takeover: wait until the control reaches the value
          </Check>
        )}
        {!curve && (
          <Check checked={inverted} onCheck={setInverted}>
            Reversed: the switch sends its low value when pressed
          </Check>
        )}
        <Problem text={task.error} />
        <div class="buttons">
          <IconButton
            icon="delete"
            label="Delete this mapping"
            onClick={() => openSheet(<DeleteSheet mapping={mapping} />)}
          />
          <button type="button" onClick={() => openSheet(<SecondTargetSheet mapping={mapping} />)}>
            Second target
          </button>
          <button class="primary">Save</button>
        </div>
      </Form>
    </Sheet>
  );
}
