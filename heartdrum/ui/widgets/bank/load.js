// Fetches a kit's two files, which `kit_files.py` makes, and cuts the sound into instruments.

/** @import { Instrument, Kit } from "../shared/speaker.js" */

/**
 * @typedef {{ start: number, duration: number }} Place in seconds
 * @typedef {Place & Omit<Instrument, "buffer">} Entry
 * @typedef {{ name: string, instruments: Entry[], drone: Place }} Index
 */

/**
 * @param {string} address without a suffix
 * @param {BaseAudioContext} context
 * @returns {Promise<Kit>}
 */
export async function loadKit(address, context) {
  const decoded = async (/** @type {Response} */ answer) =>
    context.decodeAudioData(await answer.arrayBuffer());
  /** @type {[Index, AudioBuffer]} */
  const [index, whole] = await Promise.all([
    fetched(`${address}.json`).then((answer) => answer.json()),
    // Some versions of Safari cannot decode FLAC here.
    fetched(`${address}.flac`).then((answer) =>
      decoded(answer).catch(() => fetched(`${address}.wav`).then(decoded)),
    ),
  ]);
  return {
    name: index.name,
    instruments: index.instruments.map(({ pan, voice, sound, ...place }) => ({
      buffer: cut(whole, place),
      pan,
      voice,
      sound,
    })),
    drone: cut(whole, index.drone),
  };
}

/** @param {string} address */
async function fetched(address) {
  const answer = await fetch(new URL(address, document.baseURI));
  if (!answer.ok) throw new Error(`${address} was answered with ${answer.status}.`);
  return answer;
}

/**
 * @param {AudioBuffer} whole
 * @param {Place} place
 */
function cut(whole, { start, duration }) {
  const { sampleRate } = whole;
  const piece = new AudioBuffer({ length: Math.round(duration * sampleRate), sampleRate });
  whole.copyFromChannel(piece.getChannelData(0), 0, Math.round(start * sampleRate));
  return piece;
}
