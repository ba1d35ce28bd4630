import { randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
  createWriteStream,
  fstatSync,
  openSync,
  realpathSync,
  rmSync,
  statSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { Failure, UsageError } from '../base/errors.js';
import { explainFileError } from '../base/file-errors.js';
import { commitDraft } from '../base/replace-file.js';

interface DraftFile {
  readonly fd: number;
  readonly path: string;
  readonly destination: string;
}

function openDraft(path: string, existing?: Stats): DraftFile {
  if (existing) accessSync(path, constants.W_OK);
  const destination = existing ? realpathSync(path) : path;
  const draft = join(dirname(destination), `.sallen-${randomBytes(6).toString('hex')}.part`);
  return { fd: openSync(draft, 'wx', existing?.mode), path: draft, destination };
}

/** A file that takes its name only when it is whole. A pipe or a device is written as the bytes come. */
export class OutputFile {
  private readonly stream: Writable;
  private readonly draft?: DraftFile;

  /** `-` is standard output. It refuses to write to `protect`, under any name. */
  constructor(
    private readonly path: string,
    protect: Stats,
  ) {
    try {
      const existing = path === '-' ? fstatSync(1) : statSync(path, { throwIfNoEntry: false });
      if (existing?.isFile() && existing.dev === protect.dev && existing.ino === protect.ino) {
        throw new UsageError(`${path} is the same file as the input. Give the output another name.`);
      }
      if (path === '-') {
        if (process.stdout.isTTY)
          throw new UsageError('Standard output is a terminal. Pipe it, or name a file.');
        this.stream = process.stdout;
      } else {
        if (existing?.isFile() ?? !path.endsWith('/')) this.draft = openDraft(path, existing);
        this.stream = createWriteStream(path, { fd: this.draft?.fd ?? openSync(path, 'w') });
      }
    } catch (error) {
      throw error instanceof UsageError ? error : new UsageError(explainFileError('write', path, error));
    }
    // The callback of each write reports the same error.
    this.stream.on('error', () => undefined);
  }

  /** `bytes` must stay as they are until this settles. */
  async write(bytes: Uint8Array): Promise<void> {
    const error = await new Promise((resolve) => this.stream.write(bytes, resolve));
    if (error) throw new Failure(explainFileError('write', this.path, error));
  }

  /** Call once every write has settled. `header` replaces the first bytes, where those can still be reached. */
  async finish(header?: Buffer): Promise<void> {
    if (!this.draft) return;
    try {
      if (header) writeSync(this.draft.fd, header, 0, header.length, 0);
      await commitDraft(this.draft.path, this.draft.destination);
    } catch (error) {
      throw new Failure(explainFileError('write', this.path, error));
    }
  }

  /** Removes the draft unless `finish` succeeded. Synchronous, so that a signal handler can call it. */
  close(): void {
    if (this.draft) rmSync(this.draft.path, { force: true });
    if (this.stream !== process.stdout) this.stream.destroy();
  }
}
