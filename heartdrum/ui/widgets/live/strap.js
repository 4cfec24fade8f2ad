// A Bluetooth chest strap.

import { Arrivals } from "./arrivals.js";
import { readPacket } from "./packets.js";

/**
 * As much of Web Bluetooth as is used here.
 * @typedef {EventTarget & { value: DataView, startNotifications(): Promise<unknown> }} Measurement
 * @typedef {{ getCharacteristic(name: string): Promise<Measurement> }} Service
 * @typedef {{ getPrimaryService(name: string): Promise<Service> }} Server
 * @typedef {EventTarget & { gatt: { connect(): Promise<Server>, disconnect(): void } }} Device
 * @typedef {{ bluetooth?: { requestDevice(options: object): Promise<Device> } }} WithBluetooth
 */

const RETRY_MS = 1500;
const bluetooth = () => /** @type {WithBluetooth} */ (navigator).bluetooth;

/** Empty if a strap can be used here. */
export function whyNoStrap() {
  if (bluetooth()) return "";
  return isSecureContext
    ? "This browser has no Web Bluetooth. A strap needs Chrome or Edge, and no iPhone."
    : "Browsers allow Bluetooth only over HTTPS. Whoever runs Heartdrum can start it with --https.";
}

export class Strap {
  // A packet comes about once a second, so the sound waits this long to keep the true rhythm.
  delay = 1.3;
  #stopped = false;
  #retry = 0;
  /** @type {Device | undefined} */
  #device;

  /** @param {import("./session.js").Sink} sink */
  constructor(sink) {
    this.sink = sink;
    this.arrivals = new Arrivals(sink.record);
  }

  async start() {
    try {
      this.#device = await bluetooth()?.requestDevice({ filters: [{ services: ["heart_rate"] }] });
      this.#device?.addEventListener("gattserverdisconnected", () => this.#reconnect());
      await this.#connect();
    } catch (error) {
      const cause = error instanceof Error ? ` (${error.message})` : "";
      throw new Error(
        `No strap was connected${cause}. Wear it, close other apps that use it, and try again.`,
      );
    }
  }

  interrupt() {
    this.arrivals.break();
  }

  stop() {
    this.#stopped = true;
    clearTimeout(this.#retry);
    this.#device?.gatt.disconnect();
  }

  async #connect() {
    if (!this.#device) return;
    const server = await this.#device.gatt.connect();
    const service = await server.getPrimaryService("heart_rate");
    const measurement = await service.getCharacteristic("heart_rate_measurement");
    if (this.#stopped) return this.stop();
    measurement.addEventListener("characteristicvaluechanged", this.#receive);
    await measurement.startNotifications();
    this.sink.say("Connected. Waiting for beats; some sensors cannot send single beats.");
  }

  #receive = (/** @type {Event} */ { target }) => {
    if (this.#stopped) return;
    const { onSkin, intervals } = readPacket(/** @type {Measurement} */ (target).value);
    if (!onSkin) {
      this.interrupt();
      this.sink.say("The strap does not touch the skin. Wet its pads, and tighten it.");
    } else if (intervals.length) {
      this.arrivals.add(intervals, this.sink.now());
      this.sink.say("");
      this.sink.added(intervals.length);
    }
  };

  #reconnect() {
    if (this.#stopped) return;
    this.interrupt();
    this.sink.say("The connection dropped. The beats so far are kept; trying again…");
    clearTimeout(this.#retry);
    this.#retry = Number(
      setTimeout(() => this.#connect().catch(() => this.#reconnect()), RETRY_MS),
    );
  }
}
