// Gives a file to its owner: by the device's share sheet where there is one, else as a download.

import { element } from "../shared/dom.js";

/**
 * @param {File} file
 * @param {HTMLElement} status gets a link to the file, as not every share sheet can save
 */
export async function handOver(file, status) {
  URL.revokeObjectURL(status.querySelector("a")?.href ?? "");
  const link = element("a", { href: URL.createObjectURL(file), download: file.name }, file.name);
  status.replaceChildren("Download: ", link);
  if (!navigator.canShare?.({ files: [file] })) return link.click();
  try {
    await navigator.share({ files: [file] });
  } catch (error) {
    // Closing the sheet is a choice. Anything else is the browser's refusal.
    if (!(error instanceof Error && error.name === "AbortError")) link.click();
  }
}
