import type { VNode } from 'preact';

/** A sentence from the daemon, which puts commands between backticks. */
export function Prose({ text }: { text: string }): VNode {
  return (
    <>{text.split(/`(.+?)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</>
  );
}
