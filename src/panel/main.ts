import { createCurve } from './curve.js';
import { createDevice } from './device.js';
import { byId, setText } from './dom.js';
import { createLearn } from './learn.js';
import { Link, post } from './link.js';
import { createMeters } from './meters.js';
import { createPresets } from './presets.js';
import { createRack } from './rack.js';

const ERROR_SHOWN_MS = 4000;

const [panel, alert] = [byId('panel'), byId('alert')];
let error = '';
let frame: number | undefined;
let focused: Element | null = null;

function redraw(): void {
  frame ??= requestAnimationFrame(() => {
    const { state } = link;
    frame = undefined;
    setText(alert, state ? error : 'No connection to the pedal. Trying again…');
    setConnected(state !== undefined);
    if (!state) return;
    panel.classList.toggle('bypassed', state.parameters.bypass === 1);
    for (const view of views) view(state);
  });
}

/** Knobs that reach nothing must not seem to work. The keyboard's place is kept for when they do again. */
function setConnected(connected: boolean): void {
  if (panel.inert !== connected) return;
  if (!connected) for (const dialog of document.querySelectorAll('dialog')) dialog.close();
  if (!connected) focused = document.activeElement;
  panel.inert = !connected;
  if (connected && focused instanceof HTMLElement) focused.focus();
}

function showError(message: string): void {
  error = message;
  redraw();
}

function act(path: string, fields?: object): void {
  post(path, fields).catch(({ message }: Error) => {
    showError(message);
    setTimeout(() => showError(''), ERROR_SHOWN_MS);
  });
}

const link = new Link(redraw);
const views = [
  createRack(link),
  createCurve(link),
  createMeters(),
  createPresets(link, act),
  createLearn(link),
  createDevice(),
];

// The beat is where the finger lands, not where it lifts. A click with no pointer comes from a key.
byId('tap').addEventListener('pointerdown', () => act('tap'));
byId('tap').addEventListener('click', ({ detail }) => detail === 0 && act('tap'));
