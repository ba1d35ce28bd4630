/** Dialogs. One is open at a time, and only the PIN's can lie over it. */

import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Cell } from '../link/cell.js';
import { IconButton } from './icon.js';

export const sheet = new Cell<VNode | undefined>(undefined);

/** It takes the place of the one that is open. */
export function openSheet(content: VNode): void {
  sheet.value = content;
}

export function closeSheet(): void {
  sheet.value = undefined;
}

interface SheetProps {
  title: string;
  children: ComponentChildren;
  /** It holds work that a stray tap beside it must not throw away. */
  guarded?: boolean;
  /** It takes the height of the screen, for a list. */
  tall?: boolean;
  onClose?: () => void;
}

export function Sheet({ title, children, guarded, tall, onClose = closeSheet }: SheetProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const pressedBeside = useRef(false);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector<HTMLInputElement>('input[autofocus]')?.select();
    // Closing gives the focus back to where it was.
    return () => element?.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      class={tall ? 'tall' : undefined}
      aria-label={title}
      onClose={({ currentTarget }) => currentTarget.isConnected && onClose()}
      onPointerDown={({ target }) => (pressedBeside.current = target === dialog.current)}
      onClick={({ target }) => !guarded && pressedBeside.current && target === dialog.current && onClose()}
    >
      <div class="sheet">
        <header>
          <h2>{title}</h2>
          <IconButton icon="close" label="Close" onClick={onClose} />
        </header>
        {children}
      </div>
    </dialog>
  );
}
