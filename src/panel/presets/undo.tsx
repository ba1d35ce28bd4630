import type { VNode } from 'preact';
import { post } from '../link/api.js';
import { useStatus } from '../link/link.js';
import { IconButton } from '../ui/icon.js';
import { say, sayWhyNot } from '../ui/toast.js';

type Way = 'undo' | 'redo';

const VERBS: Record<Way, string> = { undo: 'Undo', redo: 'Redo' };

/** Says what it took back, which may be out of sight, and offers the opposite. */
function travel(way: Way): void {
  post<{ undone?: string; redone?: string }>(way).then(({ undone, redone = '' }) => {
    if (undone) say(`Undid ${undone}.`, <Offer way="redo" of={undone} />);
    else say(`Redid ${redone}.`, <Offer way="undo" of={redone} />);
  }, sayWhyNot);
}

/** It goes away once another step has come between, since it would then take back the wrong one. */
function Offer({ way, of }: { way: Way; of: string }): VNode | null {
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
