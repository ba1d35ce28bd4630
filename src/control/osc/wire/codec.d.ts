/** The codec of the `osc` package alone: its main module would load a serial port library too. */
declare module 'osc/src/osc.js' {
  interface Message {
    address: string;
    args: (Argument | Argument[])[];
  }
  export interface Argument {
    type: string;
    value: unknown;
  }
  const codec: {
    /** Leaves in `offset.idx` how many bytes it has read. */
    readPacket(bytes: Uint8Array, options: { metadata: true }, offset: { idx: number }): Message;
    writeMessage(message: Message, options: { metadata: true }): Uint8Array;
  };
  export default codec;
}
