/** One control for each kind of parameter. Each wraps a native input, for keyboards and screen readers. */

import type { ComponentChildren, VNode } from 'preact';
import { clamp, formatValue, fromNormalised, toNormalised } from '../../dsp/parameters/scale.js';
import { GROUPS, type Parameter } from '../../dsp/parameters/table.js';
import { link, statusNow, useParameter, useStatus } from '../link/link.js';
import { withLabels } from '../mappings/targets.js';
import { useDrag } from '../ui/drag.js';
import { openSheet } from '../ui/sheet.js';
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
  value: number;
  /** For the native input. */
  names: { 'aria-label': string; 'aria-description': string };
  /** For the element around it. */
  frame: { title: string; 'data-name': string; 'data-idle': boolean };
}

/** The parts that are for the eye alone. Under the title "LFO", "LFO rate" is "Rate". */
function Face({ parameter, children }: { parameter: Parameter; children: ComponentChildren }): VNode {
  const title = (GROUPS as Record<string, string>)[parameter.group];
  const label = parameter.label.replace(`${title} `, '');
  return (
    <span class="face" aria-hidden="true">
      <span class="label">{label}</span>
      {children}
    </span>
  );
}

function Knob({ parameter, value, names, frame }: FaceProps): VNode {
  const { name, min, max, initial } = parameter;
  const text = formatValue(parameter, value);
  const position = (): number => toNormalised(parameter, statusNow().parameters[name]);
  const turn = (to: number, detent = 1e-9, sound?: number): void => {
    const atZero = min < 0 && Math.abs(to - toNormalised(parameter, 0)) < detent;
    link.set({ [name]: atZero ? 0 : fromNormalised(parameter, to) }, sound);
  };
  const reset = (): void => link.set({ [name]: initial });
  const type = (): void => openSheet(<TypedValue parameter={parameter} />);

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
    if (step) turn(position() + step * (event.shiftKey ? FINE : 1));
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
      <Face parameter={parameter}>
        <span class="dial" />
        <span class="value">{text}</span>
      </Face>
    </div>
  );
}

function Switch({ parameter, value, names, frame }: FaceProps): VNode {
  return (
    <div class="control" {...frame}>
      <input
        type="checkbox"
        role="switch"
        checked={value === 1}
        onChange={({ currentTarget }) => link.set({ [parameter.name]: Number(currentTarget.checked) })}
        {...names}
      />
      <Face parameter={parameter}>
        <span class="lamp" />
        <span class="value">{formatValue(parameter, value)}</span>
      </Face>
    </div>
  );
}

function Choice({ parameter, value, names, frame }: FaceProps): VNode {
  const text = formatValue(parameter, value);
  return (
    <div class="control" {...frame}>
      <select
        value={text}
        onChange={({ currentTarget }) => link.set({ [parameter.name]: currentTarget.selectedIndex })}
        {...names}
      >
        {parameter.choices?.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
      <Face parameter={parameter}>
        <span class="menu">{text}</span>
      </Face>
    </div>
  );
}

export function Control({ parameter }: { parameter: Parameter }): VNode {
  const { name, label, description, curve, choices } = parameter;
  const value = useParameter(name);
  const hiddenBy = useStatus(({ inert }) => inert[name] && withLabels(inert[name]));
  const help = hiddenBy ? `${description}. No effect at present: ${hiddenBy}.` : `${description}.`;
  const Kind = !choices ? Knob : curve === 'switch' ? Switch : Choice;
  return (
    <Kind
      parameter={parameter}
      value={value}
      names={{ 'aria-label': label, 'aria-description': help }}
      frame={{ title: help, 'data-name': name, 'data-idle': hiddenBy !== undefined }}
    />
  );
}
