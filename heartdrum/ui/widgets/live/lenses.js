// Which of a phone's cameras to open first.

/** @typedef {Pick<InputDeviceInfo, "kind" | "label" | "deviceId"> & Partial<InputDeviceInfo>} Device */

/** @param {Device} device */
function facesBack(device) {
  const ways = device.getCapabilities?.().facingMode;
  return ways?.length ? ways.includes("environment") : /back|rear/i.test(device.label);
}

/**
 * The cameras' ids, the likeliest first.
 *
 * Asked for a back camera, an iPhone may give a combined one, which leaves a covered lens for an
 * uncovered one, and an Android its telephoto. Labels are translated, but the plain camera's adds
 * no word such as "Dual" or "Wide", so it is the shortest. On Android it has the lowest number.
 * @param {Device[]} devices
 * @param {string | undefined} given the browser's own choice, which leads if none faces back
 */
export function lensesInOrder(devices, given) {
  const cameras = devices.filter(({ kind, deviceId }) => kind === "videoinput" && deviceId);
  const back = cameras
    .filter(facesBack)
    .sort((a, b) => a.label.length - b.label.length || a.label.localeCompare(b.label));
  const chosen = cameras.filter(({ deviceId }) => deviceId === given);
  return [...new Set([...back, ...chosen, ...cameras].map(({ deviceId }) => deviceId))];
}
