/** Files to and from the phone. */

import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';

/** Safari reads the address only once the player has agreed to the download. */
const KEPT_MS = 120_000;

/** For a file's name. Swedish dates are written year first, in the phone's own time zone. */
export function today(): string {
  return new Date().toLocaleDateString('sv');
}

export function download(name: string, content: unknown): void {
  const file = new Blob([`${JSON.stringify(content, null, 1)}\n`], { type: 'application/json' });
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(file);
  anchor.download = name.replace(/[\\/:*?"<>|]/g, '_');
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), KEPT_MS);
}

export function FileButton(props: { onFile: (file: File) => void; children: ComponentChildren }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const file = currentTarget.files?.[0];
    // Or else the same file could not be chosen twice.
    currentTarget.value = '';
    if (file) props.onFile(file);
  };
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {props.children}
      </button>
      <input ref={input} type="file" accept=".json,application/json" hidden onChange={take} />
    </>
  );
}
