"""A phone, its torch, a strap and a clock that can be put forward, for a page to find."""

PHONE = {"viewport": {"width": 390, "height": 780}, "has_touch": True, "is_mobile": True}
WATCH = """
const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = async (wishes) => {
    const stream = await ask(wishes);
    window.track = Object.assign(stream.getTracks()[0], {
        getCapabilities: () => ({ torch: true }),
        applyConstraints: async ({ advanced }) => { window.torch = advanced[0].torch },
    });
    return stream;
};
"""
STRAP = """
const [measurement, device] = [new EventTarget(), new EventTarget()];
measurement.startNotifications = async () => strap.connections++;
const service = { getCharacteristic: async (id) => id === "heart_rate_measurement" && measurement };
const server = { getPrimaryService: async (name) => name === "heart_rate" && service };
device.gatt = { connect: async () => server, disconnect() {} };
window.strap = {
    connections: 0,
    send(bytes) {
        measurement.value = new DataView(Uint8Array.from(bytes).buffer);
        measurement.dispatchEvent(new Event("characteristicvaluechanged"));
    },
    drop: () => device.dispatchEvent(new Event("gattserverdisconnected")),
};
Object.defineProperty(navigator, "bluetooth", { value: { requestDevice: async () => device } });
"""
# Time passes in steps that a page in the background could see, and a worn strap sends each second.
CLOCK = """
const now = Date.now;
Date.now = () => now() + ahead;
const step = (ms) => new Promise((resume) => { ahead += ms - 60; setTimeout(resume, 60) });
const second = (i) => [0x16, 60, 10 * (i % 3), 4];
Object.assign(window, {
    ahead: 0,
    second,
    async skip(seconds) { for (let i = 0; i < seconds; i += 5) await step(5000) },
    async wear(beats) {
        for (let i = 0; i < beats; i++) { await step(1000); strap.send(second(i)) }
    },
});
"""
