/** A line that says what was done, or why it was not, and goes away by itself. */

import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { post } from '../link/api.js';
import { Cell, useCell } from '../link/cell.js';
import { Prose } from './prose.js';

const SHOWN_MS = 6000;

interface Message {
  text: string;
  failed?: boolean;
  button?: VNode;
}

const message = new Cell<Message | undefined>(undefined);

export function say(text: string, button?: VNode): void {
  message.value = { text, button };
}

function hush(): void {
  message.value = undefined;
}

export function sayWhyNot(error: Error): void {
  message.value = { text: error.message, failed: true };
}

/** Calls the API for a button that has no place of its own for an answer. */
export function act(route: string, fields?: object): void {
  post(route, fields).catch(sayWhyNot);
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
        <div class={shown.failed ? 'failed' : undefined}>
          <span>
            <Prose text={shown.text} />
          </span>
          {shown.button}
        </div>
      )}
    </div>
  );
}
