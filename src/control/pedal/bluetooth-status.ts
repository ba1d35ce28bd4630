/** Bluetooth footswitches, as the API shows them. The panel compiles this file too. */

export interface BluetoothDevice {
  address: string;
  name: string;
  /** Page turners, and some footswitches, are keyboards. */
  kind: 'midi' | 'keyboard';
  paired: boolean;
  connected: boolean;
}

export interface BluetoothView {
  /** Why Bluetooth cannot be used, and the remedy. */
  problem: string | null;
  scanning: boolean;
  /** The paired ones, and those that a scan has found lately. */
  devices: BluetoothDevice[];
}
