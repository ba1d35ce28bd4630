/** What `create` was told. Each instance of the module plays one stream. */

/**
 * Audio is processed in blocks that never cross a multiple of BLOCK frames since the last reset. Whatever is not done
 * for each frame (ending a glide, flushing a tiny state) happens in `settle`, on those multiples alone. So the output
 * is the same to the bit however the caller cuts up the stream.
 */
export const BLOCK: i32 = 64;

export let rate: f64 = 0;
/** Of the output, and so of everything inside. */
export let channels: i32 = 0;
/** Whether the input is a file, from which no cable can come out. */
export let offline: bool = false;

export function setStream(framesPerSecond: f64, channelCount: i32, isFile: bool): void {
  rate = framesPerSecond;
  channels = channelCount;
  offline = isFile;
}
