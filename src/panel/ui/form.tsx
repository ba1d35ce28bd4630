/** The pieces of forms. */

import type { ComponentChildren, InputHTMLAttributes, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Prose } from './prose.js';

export interface Task {
  busy: boolean;
  /** Why the last work failed. */
  error: string | undefined;
  run(work: () => Promise<unknown>): void;
}

export function useTask(): Task {
  const [state, setState] = useState<Omit<Task, 'run'>>({ busy: false, error: undefined });
  return {
    ...state,
    run(work) {
      setState({ busy: true, error: undefined });
      work().then(
        () => setState({ busy: false, error: undefined }),
        ({ message }: Error) => setState({ busy: false, error: message }),
      );
    },
  };
}

export function Problem({ text }: { text: string | null | undefined }): VNode | null {
  if (!text) return null;
  return (
    <p class="problem" role="alert">
      <Prose text={text} />
    </p>
  );
}

interface FormProps {
  task: Task;
  submit: () => Promise<unknown>;
  children: ComponentChildren;
}

/** Runs `submit` as the task, and not twice at once. */
export function Form({ task, submit, children }: FormProps): VNode {
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (!task.busy) task.run(submit);
  };
  return <form onSubmit={onSubmit}>{children}</form>;
}

export interface TextProps extends Pick<
  InputHTMLAttributes<HTMLInputElement>,
  'inputMode' | 'autofocus' | 'placeholder' | 'required'
> {
  label: string;
  value: string;
  onText: (text: string) => void;
}

export function TextInput({ label, onText, ...rest }: TextProps): VNode {
  return (
    <input
      aria-label={label}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      onInput={({ currentTarget }) => onText(currentTarget.value)}
      {...rest}
    />
  );
}

interface OneLineProps extends TextProps {
  button: string;
  submit: () => Promise<unknown>;
}

/** One line to type, its button, and what went wrong. */
export function OneLine({ button, submit, ...input }: OneLineProps): VNode {
  const task = useTask();
  return (
    <Form task={task} submit={submit}>
      <div class="one-line">
        <TextInput autofocus required {...input} />
        <button class="primary">{button}</button>
      </div>
      <Problem text={task.error} />
    </Form>
  );
}

export function Field({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    <label class="field">
      <span aria-hidden="true">{label}</span>
      {children}
    </label>
  );
}

interface MenuProps {
  label: string;
  value: string;
  disabled?: boolean;
  onChoose: (value: string) => void;
  /** The options. */
  children: ComponentChildren;
}

export function Menu({ label, onChoose, ...rest }: MenuProps): VNode {
  return (
    <Field label={label}>
      <select aria-label={label} onChange={({ currentTarget }) => onChoose(currentTarget.value)} {...rest} />
    </Field>
  );
}

interface CheckProps {
  checked: boolean;
  onCheck: (checked: boolean) => void;
  children: ComponentChildren;
}

export function Check({ checked, onCheck, children }: CheckProps): VNode {
  return (
    <label class="check">
      <span>{children}</span>
      <input
        type="checkbox"
        role="switch"
        checked={checked}
        onChange={({ currentTarget }) => onCheck(currentTarget.checked)}
      />
      <span class="lamp" />
    </label>
  );
}
