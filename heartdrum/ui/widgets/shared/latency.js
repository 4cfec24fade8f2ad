// How long a sound takes from the audio clock to the ears.

const LONGEST_S = 0.5;
// There, asking while PulseAudio fetches sound deadlocks the tab, most often just after Play.
const FIREFOX_ON_LINUX = /X11.*Firefox\//;

/**
 * In seconds; 0 where it cannot be known, as in Safari before 18.4.
 * @param {{ outputLatency?: number }} context
 * @param {string} userAgent
 */
export function latency(context, userAgent) {
  return FIREFOX_ON_LINUX.test(userAgent) ? 0 : Math.min(context.outputLatency || 0, LONGEST_S);
}
