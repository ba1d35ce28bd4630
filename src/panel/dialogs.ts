import { byId, create, setText } from './dom.js';

/** Opens the dialog `name`-dialog with the button `name`. A tap beside it closes it. */
export function wireDialog(name: string, onOpen?: () => void): HTMLDialogElement {
  const dialog = byId<HTMLDialogElement>(`${name}-dialog`);
  byId(name).addEventListener('click', () => {
    onOpen?.();
    dialog.showModal();
  });
  dialog.addEventListener('click', ({ target, clientX: x, clientY: y }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (target === dialog && (x < left || x > right || y < top || y > bottom)) dialog.close();
  });
  return dialog;
}

export function setNote(note: HTMLElement, text: string, tone: '' | 'listening' | 'failed' = ''): void {
  note.className = tone;
  setText(note, text);
}

/** Shows what `work` has to say, or why it failed. */
export function report(note: HTMLElement, work: Promise<string>): void {
  work.then(
    (text) => setNote(note, text),
    (error: Error) => setNote(note, error.message, 'failed'),
  );
}

export function listItem(text: string, verb: string, action: (button: HTMLElement) => void): HTMLElement {
  const button = create('button', { 'aria-label': `${verb} ${text}` }, verb);
  button.addEventListener('click', () => action(button));
  return create('li', {}, create('span', {}, text), button);
}
