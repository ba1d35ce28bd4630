import { parseChoice } from '../../pedal/values.js';
import { cookieFor, GUARDS, type Access, type Guards } from '../access.js';
import { Refusal } from '../reply.js';
import { scalar, type Call, type Routes } from './route.js';

export interface AccessAnswer {
  unlocked: boolean;
  local: boolean;
  guards: Guards;
}

function describe({ guards }: Access, { caller }: Call): AccessAnswer {
  return { unlocked: caller.trusted, local: caller.local, guards };
}

function requireLocal({ caller }: Call): void {
  if (!caller.local)
    throw new Refusal(403, 'Only the pedal itself shows or changes the PIN. Run `sallen pin` there.');
}

export const ACCESS_ROUTES: Routes = {
  'GET /api/access': { alwaysOpen: true, answer: ({ access }, call) => describe(access, call) },
  'POST /api/unlock': {
    takes: ['pin'],
    alwaysOpen: true,
    answer({ access }, { caller, fields, port, headers }) {
      const token = access.unlock(caller, String(scalar(fields, 'pin')));
      headers.set('Set-Cookie', cookieFor(port, token));
      return { token };
    },
  },
  'POST /api/lock': {
    takes: [],
    alwaysOpen: true,
    answer(_, { port, headers }) {
      headers.set('Set-Cookie', cookieFor(port));
      return {};
    },
  },
  'POST /api/access/guard': {
    takes: ['guards'],
    guarded: true,
    async answer({ access }, call) {
      await access.guard(parseChoice('guards', GUARDS, scalar(call.fields, 'guards')));
      return describe(access, call);
    },
  },
  'GET /api/pin': {
    answer({ access }, call) {
      requireLocal(call);
      return access.reveal();
    },
  },
  'POST /api/pin/renew': {
    takes: [],
    async answer({ access }, call) {
      requireLocal(call);
      await access.renew();
      return access.reveal();
    },
  },
};
