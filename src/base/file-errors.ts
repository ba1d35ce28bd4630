import { codeOf, messageOf } from './errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is a file, not a folder. Check the path',
  EEXIST: 'a file stands where a folder should be. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied. Check its owner and mode with ls -ld',
  EROFS: 'the disk is read-only. Remount it, or choose another place',
  ENOSPC: 'the disk is full. Free some space',
  EDQUOT: 'the disk quota is used up. Free some space',
  EFBIG: 'the file is too large for this disk or for ulimit -f. Choose another place',
  EPIPE: 'the program that was reading it has stopped',
};

/** A sentence with the cause of a failed file operation, and the remedy. */
export function explainFileError(action: string, path: string, error: unknown): string {
  return `Cannot ${action} ${path}: ${CAUSES[codeOf(error) ?? ''] ?? messageOf(error)}.`;
}
