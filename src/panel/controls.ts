/** One control for each kind of parameter. Each wraps a native input, for keyboards and screen readers. */

import type { Parameter } from '../dsp/parameters/table.js';
import { clamp, formatValue, fromNormalised, toNormalised } from '../dsp/parameters/scale.js';
import { create, onDrag, setAttribute, setText } from './dom.js';
import type { Link } from './link.js';
import type { Status } from '../control/pedal/status.js';

export interface Control {
  element: HTMLElement;
  show(state: Status): void;
}

interface Face {
  input: HTMLInputElement | HTMLSelectElement;
  /** The parts that are for the eye alone. */
  parts: HTMLElement[];
  show(value: number): void;
}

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

function knobFace(parameter: Parameter, element: HTMLElement, link: Link): Face {
  const input = create('input', { type: 'range', min: '0', max: '100', step: 'any' });
  const text = create('span', { class: 'value' });
  const zero = parameter.min < 0 ? toNormalised(parameter, 0) : undefined;
  const position = (): number =>
    toNormalised(parameter, link.state?.parameters[parameter.name] ?? parameter.initial);
  const turn = (to: number, detent = 1e-9): void => {
    const atZero = zero !== undefined && Math.abs(to - zero) < detent;
    link.set([parameter, atZero ? 0 : fromNormalised(parameter, to)]);
  };
  const reset = (): void => link.set([parameter, parameter.initial]);

  // Dragging is relative: a stray touch must not throw the level to its end.
  onDrag(element, (press) => {
    let [last, to] = [press, position()];
    input.focus({ preventScroll: true, focusVisible: false });
    link.touched = parameter.name;
    return (move) => {
      const pixels = move.clientX - last.clientX + last.clientY - move.clientY;
      to = clamp(to + (pixels / TRAVEL_PX) * (move.shiftKey ? FINE : 1), 0, 1);
      last = move;
      if (pixels !== 0) turn(to, move.shiftKey ? undefined : DETENT);
    };
  });
  element.addEventListener('dblclick', reset);
  input.addEventListener('input', () => turn(input.valueAsNumber / 100));
  input.addEventListener('keydown', (event) => {
    const step = STEPS[event.key];
    if (step) turn(position() + step * (event.shiftKey ? FINE : 1));
    else if (event.key === 'Delete' || event.key === 'Backspace') reset();
    else return;
    event.preventDefault();
  });
  element.style.setProperty('--origin', parameter.min === -parameter.max ? '0.5' : '0');
  return {
    input,
    parts: [create('span', { class: 'dial' }), text],
    show(value) {
      input.valueAsNumber = position() * 100;
      element.style.setProperty('--position', String(position()));
      setText(text, formatValue(parameter, value));
      setAttribute(input, 'aria-valuetext', formatValue(parameter, value));
    },
  };
}

function switchFace(parameter: Parameter, link: Link): Face {
  const input = create('input', { type: 'checkbox', role: 'switch' });
  const text = create('span', { class: 'value' });
  input.addEventListener('change', () => link.set([parameter, Number(input.checked)]));
  return {
    input,
    parts: [create('span', { class: 'lamp' }), text],
    show(value) {
      input.checked = value === 1;
      setText(text, formatValue(parameter, value));
    },
  };
}

function choiceFace(parameter: Parameter, link: Link): Face {
  const input = create('select', {}, ...(parameter.choices ?? []).map((choice) => new Option(choice)));
  const text = create('span', { class: 'menu' });
  input.addEventListener('change', () => link.set([parameter, input.selectedIndex]));
  return {
    input,
    parts: [text],
    show(value) {
      input.selectedIndex = value;
      setText(text, formatValue(parameter, value));
    },
  };
}

export function createControl(parameter: Parameter, link: Link): Control {
  const { name, label, description, curve, choices } = parameter;
  const element = create('div', { class: `control ${choices ? curve : 'knob'}`, 'data-name': name });
  const face = !choices
    ? knobFace(parameter, element, link)
    : (curve === 'switch' ? switchFace : choiceFace)(parameter, link);
  const parts = [create('span', { class: 'label' }, label), ...face.parts];
  for (const part of parts) part.setAttribute('aria-hidden', 'true');
  face.input.setAttribute('aria-label', label);
  element.append(face.input, ...parts);

  let shown: number | undefined;
  return {
    element,
    show({ parameters, inert }) {
      if (parameters[name] !== shown) face.show((shown = parameters[name]));
      const help = inert[name] ? `${description}. No effect now: ${inert[name]}.` : `${description}.`;
      element.classList.toggle('idle', name in inert);
      setAttribute(element, 'title', help);
      setAttribute(face.input, 'aria-description', help);
    },
  };
}
