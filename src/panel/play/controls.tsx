/** One control for each kind of parameter. Each wraps a native input, for keyboards and screen readers. */

import type { ComponentChildren, VNode } from 'preact';
import { clamp, formatValue, fromNormalised, toNormalised } from '../../dsp/parameters/scale.js';
import {
  GROUPS,
  PARAMETER,
  type Parameter,
  type ParameterName,
  type ParameterValues,
} from '../../dsp/parameters/table.js';
import { link, statusNow, useStatus } from '../link/link.js';
import { withLabels } from '../mappings/targets.js';
import { useDrag } from '../ui/drag.js';
import { openSheet } from '../ui/sheet.js';
import type { Lens } from './lens.js';
import { TypedValue } from './typed-value.js';

const TRAVEL_PX = 220;
const FINE = 0.15;
/** How much travel a knob that goes both ways spends at zero, so that a thumb can find "off". */
const DETENT = 0.015;
const STEPS: Partial<Record<string, number>> = {
  ArrowUp: 0.01,
  ArrowRight: 0.01,
  ArrowDown: -0.01,
  ArrowLeft: -0.01,
  PageUp: 0.1,
  PageDown: -0.1,
};

interface FaceProps {
  parameter: Parameter;
  lens?: Lens;
  /** For the eye alone. */
  caption: string;
  value: number;
  /** For the native input. */
  names: { 'aria-label': string; 'aria-description': string };
  /** For the element around it. */
  frame: { title: string; 'data-name': string; 'data-idle': boolean };
}

function Face({ caption, children }: { caption: string; children: ComponentChildren }): VNode {
  return (
    <span class="face" aria-hidden="true">
      <span class="label">{caption}</span>
      {children}
    </span>
  );
}

function Knob({ parameter, lens, caption, value, names, frame }: FaceProps): VNode {
  const [{ name }, face] = [parameter, lens?.face ?? parameter];
  const { min, max, initial, whole } = face;
  const text = formatValue(face, value);
  const values = (): ParameterValues => statusNow().parameters;
  const position = (): number => toNormalised(face, lens?.read(values()) ?? values()[name]);
  const set = (to: number, sound?: number): void =>
    link.set(lens?.write(to, values()) ?? { [name]: to }, sound);
  const turn = (to: number, detent = 1e-9, sound?: number): void => {
    const atZero = min < 0 && Math.abs(to - toNormalised(face, 0)) < detent;
    set(atZero ? 0 : fromNormalised(face, to), sound);
  };
  const reset = (): void => set(lens?.home(values()) ?? initial);
  const type = (): void => openSheet(<TypedValue parameter={parameter} lens={lens} />);

  // Dragging is relative: a stray touch must not throw the level to its end.
  const drag = useDrag(
    (element) => {
      let [lastPx, to] = [0, position()];
      const sound = parameter.outsidePresets ? undefined : statusNow().sound;
      element.querySelector('input')?.focus({ preventScroll: true, focusVisible: false });
      return {
        move(x, y, { shiftKey }) {
          if (x - y === lastPx) return;
          to = clamp(to + ((x - y - lastPx) / TRAVEL_PX) * (shiftKey ? FINE : 1), 0, 1);
          lastPx = x - y;
          turn(to, shiftKey ? undefined : DETENT, sound);
        },
      };
    },
    // A mouse can hit the figures, which leaves the dial free for a double click.
    ({ pointerType, target }) => {
      link.touched = name;
      if (pointerType !== 'mouse' || (target as Element).matches('.value')) type();
    },
    reset,
  );
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (step && whole) set(clamp(value + Math.sign(step), min, max));
    else if (step) turn(position() + step * (event.shiftKey ? FINE : 1));
    else if (event.key === 'Delete' || event.key === 'Backspace') reset();
    else if (event.key === 'Enter') type();
    else return;
    event.preventDefault();
  };
  const style = { '--origin': min === -max ? '0.5' : '0', '--position': String(position()) };
  return (
    <div class="control knob" style={style} {...frame} {...drag}>
      <input
        type="range"
        step="any"
        value={100 * position()}
        aria-valuetext={text}
        onInput={({ currentTarget }) => turn(currentTarget.valueAsNumber / 100)}
        onKeyDown={onKeyDown}
        {...names}
      />
      <Face caption={caption}>
        <span class="dial" />
        <span class="value">{text}</span>
      </Face>
    </div>
  );
}

function Switch({ parameter, caption, value, names, frame }: FaceProps): VNode {
  return (
    <div class="control" {...frame}>
      <input
        type="checkbox"
        role="switch"
        checked={value === 1}
        onChange={({ currentTarget }) => link.set({ [parameter.name]: Number(currentTarget.checked) })}
        {...names}
      />
      <Face caption={caption}>
        <span class="lamp" />
        <span class="value">{formatValue(parameter, value)}</span>
      </Face>
    </div>
  );
}

function Choice({ parameter, caption, value, names, frame }: FaceProps): VNode {
  // A slot's targets are parameters.
  const labels = parameter.choices?.map((choice) =>
    parameter.name.endsWith('.target') ? PARAMETER[choice as ParameterName].label : choice,
  );
  const text = labels?.[value];
  return (
    <div class="control" {...frame}>
      <select
        value={text}
        onChange={({ currentTarget }) => link.set({ [parameter.name]: currentTarget.selectedIndex })}
        {...names}
      >
        {labels?.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
      <Face caption={caption}>
        <span class="menu">{text}</span>
      </Face>
    </div>
  );
}

interface ControlProps {
  parameter: Parameter;
  lens?: Lens;
  /** Away from its part's title it has its whole label. Under the title "LFO", "LFO rate" is "Rate". */
  alone?: boolean;
}

export function Control({ parameter, lens, alone }: ControlProps): VNode {
  const [{ name }, { label, description, curve, choices, group }] = [parameter, lens?.face ?? parameter];
  const value = useStatus(({ parameters }) => lens?.read(parameters) ?? parameters[name]);
  const caption = alone ? label : label.replace(`${(GROUPS as Record<string, string>)[group]} `, '');
  const hiddenBy = useStatus(({ inert }) => inert[name] && withLabels(inert[name]));
  const help = hiddenBy ? `${description}. No effect at present: ${hiddenBy}.` : `${description}.`;
  const Kind = !choices ? Knob : curve === 'switch' ? Switch : Choice;
  return (
    <Kind
      parameter={parameter}
      lens={lens}
      caption={caption}
      value={value}
      names={{ 'aria-label': label, 'aria-description': help }}
      frame={{ title: help, 'data-name': name, 'data-idle': hiddenBy !== undefined }}
    />
  );
}
