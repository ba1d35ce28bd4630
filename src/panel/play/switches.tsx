import type { ComponentChildren, VNode } from 'preact';
import { PARAMETER, type ParameterName } from '../../dsp/parameters/table.js';
import { onPedal } from '../link/clock.js';
import { link, useParameter } from '../link/link.js';
import { act } from '../ui/toast.js';

/** A large switch that lights while it is on. Its text is the parameter's label, unless it is given another. */
export function Footswitch({ name, children }: { name: ParameterName; children?: ComponentChildren }): VNode {
  const on = useParameter(name) === 1;
  const { label, description } = PARAMETER[name];
  return (
    <button
      class="footswitch"
      data-name={name}
      role="switch"
      aria-checked={on}
      aria-label={label}
      title={description}
      onClick={() => link.set({ [name]: Number(!on) })}
    >
      {children ?? label}
    </button>
  );
}

/** The beat is where the finger lands, not where it lifts. A click with no pointer comes from a key. */
export function Tap(): VNode {
  const tempo = Math.round(useParameter('tempo'));
  const tap = ({ timeStamp }: Event): void => act('tap', { at: onPedal(timeStamp) });
  return (
    <button
      class="tap"
      aria-label="Tap tempo"
      aria-description={`${tempo} bpm`}
      onPointerDown={tap}
      onClick={(event) => event.detail === 0 && tap(event)}
    >
      <b>{tempo}</b> <small>Tap bpm</small>
    </button>
  );
}

export function Switches(): VNode {
  return (
    <div id="switches">
      <Footswitch name="tuner" />
      <Footswitch name="mute" />
      <Footswitch name="bypass" />
      <Tap />
    </div>
  );
}
