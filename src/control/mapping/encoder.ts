/** The three ways in which endless encoders put signed steps into a 7-bit value. */
export const ENCODERS = {
  'twos-complement': (value: number): number => (value < 64 ? value : value - 128),
  offset: (value: number): number => value - 64,
  'sign-bit': (value: number): number => (value < 64 ? value : 64 - value),
};

export type Encoder = keyof typeof ENCODERS;

export const ENCODER_NAMES = Object.keys(ENCODERS) as Encoder[];

export function isEncoder(mode: string | undefined): mode is Encoder {
  return mode !== undefined && mode in ENCODERS;
}
