import type { VNode } from 'preact';
import { post } from '../link/api.js';
import { useStatus } from '../link/link.js';
import { IconButton } from '../ui/icon.js';
import { say, sayWhyNot } from '../ui/toast.js';

type Way = 'undo' | 'redo';

const VERBS: Record<Way, string> = { undo: 'Undo', redo: 'Redo' };

/** Says which step it was, since that may be out of sight. On a phone only this message has room for Redo. */
function travel(way: Way): void {
  post<{ undone?: string; redone?: string }>(way).then(
    ({ undone, redone }) => say(undone ? `Undid ${undone}.` : `Redid ${redone}.`, <Offer way="redo" />),
    sayWhyNot,
  );
}

/** With `of`, it goes away once a step that does not name that has come between. */
function Offer({ way, of = '' }: { way: Way; of?: string }): VNode | null {
  const holds = useStatus((status) => status[way]?.includes(of));
  return holds ? <button onClick={() => travel(way)}>{VERBS[way]}</button> : null;
}

/** Says what was done to the preset or set list of that name, with a button that takes it back. */
export function sayWithUndo(text: string, name: string): void {
  say(text, <Offer way="undo" of={`"${name}"`} />);
}

export function HistoryButton({ way }: { way: Way }): VNode {
  const step = useStatus((status) => status[way]);
  return (
    <IconButton
      id={way}
      icon={way}
      label={step ? `${VERBS[way]} ${step}` : VERBS[way]}
      disabled={step === null}
      onClick={() => travel(way)}
    />
  );
}
