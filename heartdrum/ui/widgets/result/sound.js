// Loops as a WAV file, one after the other.

/** @import { Loop } from "../shared/looper.js" */

const EACH_S = 18; // about; a loop is played whole
const PAUSE_S = 1.5;
const PEAK = 0.8; // of full scale
const HEADER_BYTES = 44;

/**
 * Every hit with its time, and when the last has died away.
 * @param {Loop[]} loops
 */
export function timetable(loops) {
  const hits = [];
  let seconds = 0;
  for (const loop of loops) {
    const rounds = Math.max(1, Math.round(EACH_S / loop.seconds));
    for (let round = 0; round < rounds; round++) {
      for (const hit of loop.hits) {
        hits.push({ ...hit, at: seconds + (round + hit.place) * loop.seconds });
      }
    }
    seconds += rounds * loop.seconds + PAUSE_S;
  }
  return { hits, seconds };
}

/**
 * Mixed here and now: a share sheet opens only straight after a press.
 * @param {Loop[]} loops
 * @param {{ instruments: { sound: number, buffer: Pick<AudioBuffer, "sampleRate" | "getChannelData"> }[] }} kit
 */
export function soundOf(loops, { instruments }) {
  const { hits, seconds } = timetable(loops);
  const rate = instruments[0]?.buffer.sampleRate ?? 44_100;
  const mix = new Float32Array(Math.round(seconds * rate));
  /** @type {Map<number, number>} how often each sound has been played; its takes come in turn */
  const played = new Map();
  for (const { sound, gain, at } of hits) {
    const takes = instruments.filter((one) => one.sound === sound);
    const turn = played.get(sound) ?? 0;
    played.set(sound, turn + 1);
    const take = takes[turn % takes.length]?.buffer.getChannelData(0) ?? [];
    const part = mix.subarray(Math.round(at * rate)).subarray(0, take.length);
    for (let i = 0; i < part.length; i++) part[i] = (part[i] ?? 0) + gain * (take[i] ?? 0);
  }
  return wav(mix, rate);
}

/**
 * One channel of 16 bits, scaled to `PEAK`.
 * @param {Float32Array} samples
 * @param {number} rate
 */
function wav(samples, rate) {
  const bytes = new Uint8Array(HEADER_BYTES + 2 * samples.length);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode("RIFF....WAVEfmt ....................data"));
  const longs = { 4: bytes.length - 8, 16: 16, 24: rate, 28: 2 * rate, 40: 2 * samples.length };
  const shorts = { 20: 1, 22: 1, 32: 2, 34: 16 }; // PCM, channels, bytes and bits in a frame
  for (const [at, value] of Object.entries(longs)) view.setUint32(Number(at), value, true);
  for (const [at, value] of Object.entries(shorts)) view.setUint16(Number(at), value, true);
  const loudest = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  samples.forEach((value, i) => {
    view.setInt16(HEADER_BYTES + 2 * i, Math.round((value / loudest) * PEAK * 0x7fff), true);
  });
  return bytes;
}
