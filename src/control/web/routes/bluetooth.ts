import type { Bluetooth } from '../../bluetooth/index.js';
import { Refusal, type Fields } from '../reply.js';
import { scalar, type Route, type Routes } from './route.js';

/** Each answers with the devices as they then are. */
function route(takes: string[], act?: (bluetooth: Bluetooth, fields: Fields) => Promise<void>): Route {
  return {
    takes,
    guarded: true,
    async answer({ bluetooth }, { fields }) {
      if (!bluetooth) throw new Refusal(404, 'This sallen does not use Bluetooth.');
      await act?.(bluetooth, fields);
      return bluetooth.view();
    },
  };
}

const addressIn = (fields: Fields): string => String(scalar(fields, 'address'));

export const BLUETOOTH_ROUTES: Routes = {
  'GET /api/bluetooth': route([]),
  'POST /api/bluetooth/scan': route([], (bluetooth) => bluetooth.scan()),
  'POST /api/bluetooth/pair': route(['address'], (bluetooth, fields) => bluetooth.pair(addressIn(fields))),
  'POST /api/bluetooth/forget': route(['address'], (bluetooth, fields) =>
    bluetooth.forget(addressIn(fields)),
  ),
};
