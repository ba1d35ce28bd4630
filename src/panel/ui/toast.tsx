/** A line that says what was done, or why it was not, and goes away by itself. It lies over the page, so it has no button. */

import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { perform } from '../link/api.js';
import { Cell, useCell } from '../link/cell.js';
import { Prose } from './prose.js';

const SHOWN_MS = 6000;

interface ToastMessage {
  text: string;
  failed?: boolean;
}

const message = new Cell<ToastMessage | undefined>(undefined);

export function say(text: string): void {
  message.value = { text };
}

function hush(): void {
  message.value = undefined;
}

export function sayWhyNot(error: Error): void {
  message.value = { text: error.message, failed: true };
}

/** For a button that plays, and has no place of its own for an answer. */
export function act(route: string, fields?: object): void {
  perform(route, fields).catch(sayWhyNot);
}

export function Toast(): VNode {
  const shown = useCell(message);
  useEffect(() => {
    const timer = shown && setTimeout(hush, SHOWN_MS);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div id="toast" role="status">
      {shown && (
        <p class={shown.failed ? 'failed' : undefined}>
          <Prose text={shown.text} />
        </p>
      )}
    </div>
  );
}
