// Hands the kit's sounds to the speaker. It shows nothing.

import { speaker } from "../shared/speaker.js";
import { widget } from "../shared/widget.js";

/**
 * @typedef {{ pcm: string, pan: number, voice: string }} Sent
 * @typedef {{ name: string, rate: number, instruments: Sent[], drone: string }} Bank
 */

export default widget(() => (/** @type {Bank} */ bank) => {
  const buffer = (/** @type {string} */ pcm) => {
    const samples = new Int16Array(Uint8Array.from(atob(pcm), (c) => c.charCodeAt(0)).buffer);
    const made = new AudioBuffer({ length: samples.length, sampleRate: bank.rate });
    made.copyToChannel(
      Float32Array.from(samples, (sample) => sample / 32767),
      0,
    );
    return made;
  };
  const instruments = bank.instruments.map((one, sound) => ({
    ...one,
    sound,
    buffer: buffer(one.pcm),
  }));
  speaker.kit = { name: bank.name, instruments, drone: buffer(bank.drone) };
});
