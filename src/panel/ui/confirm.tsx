import type { ComponentChildren, VNode } from 'preact';
import { Problem, useTask } from './form.js';
import { closeSheet, Sheet } from './sheet.js';

interface ConfirmProps {
  title: string;
  button: string;
  /** It closes the sheet, or opens the next. */
  proceed: () => Promise<unknown>;
  /** What will happen. */
  children: ComponentChildren;
}

/** Asks before something that undo cannot take back. */
export function Confirm({ title, button, proceed, children }: ConfirmProps): VNode {
  const task = useTask();
  return (
    <Sheet title={title}>
      <p>{children}</p>
      <Problem text={task.error} />
      <div class="buttons">
        <button onClick={closeSheet}>Cancel</button>
        <button class="danger" disabled={task.busy} onClick={() => task.run(proceed)}>
          {button}
        </button>
      </div>
    </Sheet>
  );
}
