import { Failure } from '../../../base/errors.js';
import type { Backups } from '../../pedal/backups.js';
import type { Routes, Services } from './route.js';

function backupsOf({ backups }: Services): Backups {
  if (backups) return backups;
  throw new Failure('This pedal keeps no state, so it has no backups.');
}

export const BACKUP_ROUTES: Routes = {
  'GET /api/backup': { guarded: true, answer: (services) => backupsOf(services).make() },
  'POST /api/restore': {
    file: 'sallen-backup',
    guarded: true,
    answer: (services, { body }) => backupsOf(services).restore(body),
  },
  'POST /api/restore/undo': {
    takes: [],
    guarded: true,
    answer: (services) => backupsOf(services).go('undo'),
  },
  'POST /api/restore/redo': {
    takes: [],
    guarded: true,
    answer: (services) => backupsOf(services).go('redo'),
  },
  'POST /api/restore/forget': {
    takes: [],
    guarded: true,
    async answer(services) {
      await backupsOf(services).followFile();
      return {};
    },
  },
};
