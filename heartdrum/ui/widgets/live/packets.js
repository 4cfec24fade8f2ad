// The Bluetooth Heart Rate Measurement (0x2A37): flags, rate, optional energy, then intervals.

const [WIDE_RATE, CONTACT, KNOWS_CONTACT, ENERGY, INTERVALS] = [0x01, 0x02, 0x04, 0x08, 0x10];

/**
 * The intervals in ms. A strap that is off the skin goes on sending some, made of noise.
 * @param {DataView} view
 */
export function readPacket(view) {
  const flags = view.byteLength ? view.getUint8(0) : 0;
  const onSkin = !(flags & KNOWS_CONTACT) || Boolean(flags & CONTACT);
  const intervals = [];
  const first = 2 + (flags & WIDE_RATE) + (flags & ENERGY ? 2 : 0);
  for (let at = first; onSkin && flags & INTERVALS && at + 1 < view.byteLength; at += 2) {
    intervals.push((view.getUint16(at, true) * 1000) / 1024);
  }
  return { onSkin, intervals: intervals.filter((interval) => interval > 0) };
}
