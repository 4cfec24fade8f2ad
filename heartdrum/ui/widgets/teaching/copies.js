// A duplicated tab inherits the first one's storage. It asks whether that tab is still teaching.

const CHANNEL = "heartdrum-class";
const PATIENCE_MS = 400;

/** @type {BroadcastChannel | undefined} */
let answering;

/** @param {string | null} code of the class that this tab teaches */
export function answerCopies(code) {
  answering?.close();
  if (!code) return;
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }) => data.asked === code && channel.postMessage({ taught: code });
  answering = channel;
}

/**
 * @param {string} code
 * @returns {Promise<boolean>}
 */
export function isCopy(code) {
  const channel = new BroadcastChannel(CHANNEL);
  return new Promise((answer) => {
    channel.onmessage = ({ data }) => data.taught === code && answer(true);
    channel.postMessage({ asked: code });
    setTimeout(() => answer(false), PATIENCE_MS);
  }).finally(() => channel.close());
}
