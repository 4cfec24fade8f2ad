// How far the server's clock is ahead of this device's, from pings and their answers.

const KEPT = 40; // answers; in their two minutes a quartz drifts by a few milliseconds
const ROUNDING_S = 0.004; // browsers coarsen their clocks

/**
 * The server read its clock between a ping's leaving and the answer's return, so each answer
 * bounds the offset from both sides. The quickest way there and the quickest way back need not
 * belong to one ping. Only a delay that every ping meets on one side stays unseen, and half of it
 * is the error.
 */
export class Clock {
  /** Seconds to add to this device's clock. */
  offset = 0;
  /** The most by which the offset can be wrong, in seconds. */
  doubt = Number.POSITIVE_INFINITY;
  /** @type {{ least: number, most: number }[]} the newest first */
  #bounds = [];

  /**
   * @param {number} sent on this device's clock, in seconds
   * @param {number} answered on the server's
   * @param {number} received on this device's
   */
  add(sent, answered, received) {
    if (received < sent) return;
    const newest = { least: answered - received, most: answered - sent };
    let { least, most } = newest;
    const agreeing = [newest];
    for (const older of this.#bounds.slice(0, KEPT - 1)) {
      // One of the clocks has been set since.
      if (older.least > most + ROUNDING_S || older.most < least - ROUNDING_S) break;
      [least, most] = [Math.max(least, older.least), Math.min(most, older.most)];
      agreeing.push(older);
    }
    [this.#bounds, this.offset, this.doubt] = [agreeing, (least + most) / 2, (most - least) / 2];
  }

  /** The offset stays as the best guess until the next answer. */
  forget() {
    [this.#bounds, this.doubt] = [[], Number.POSITIVE_INFINITY];
  }
}
