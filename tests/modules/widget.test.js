import assert from "node:assert/strict";
import { test } from "node:test";
import { widget } from "../../heartdrum/ui/widgets/shared/widget.js";

/** A widget that logs what happens to it, and sends back whatever it is given. */
function logging() {
  /** @type {unknown[]} */
  const log = [];
  const render = widget(({ send, signal }) => {
    log.push("set up");
    signal.addEventListener("abort", () => log.push("ended"));
    return (data) => {
      log.push(data);
      send("echo", data);
    };
  });
  return { log, render };
}

/**
 * What Streamlit passes. Its bytes are a view into a longer message.
 * @param {{ isConnected: boolean }} root
 * @param {unknown} data
 * @param {(name: string, value: unknown) => void} setStateValue
 */
function call(root, data, setStateValue = () => {}) {
  return {
    parentElement: /** @type {ShadowRoot} */ (root),
    data: new TextEncoder().encode(`<<${JSON.stringify(data)}>>`).subarray(2, -2),
    setStateValue,
    setTriggerValue: () => {},
  };
}

test("each element is set up once, and updated only when its data changes", () => {
  const { log, render } = logging();
  const root = { isConnected: true };
  for (const name of ["Zoë", "Zoë", "♥"]) render(call(root, { name }));
  render(call({ isConnected: true }, { name: "♥" }));
  assert.deepEqual(log, ["set up", { name: "Zoë" }, { name: "♥" }, "set up", { name: "♥" }]);
});

test("a value goes to Streamlit's latest call", () => {
  const { render } = logging();
  const root = { isConnected: true };
  /** @type {unknown[]} */
  const sent = [];
  for (const turn of [1, 2]) render(call(root, 10 * turn, (...what) => sent.push([turn, ...what])));
  assert.deepEqual(sent, [
    [1, "echo", 10],
    [2, "echo", 20],
  ]);
});

test("a widget outlives an overtaken call, and ends when its element leaves the page", () => {
  const { log, render } = logging();
  const root = { isConnected: true };
  render(call(root, 1))();
  const cleanUp = render(call(root, 2));
  root.isConnected = false;
  cleanUp();
  assert.deepEqual(log, ["set up", 1, 2, "ended"]);
  root.isConnected = true;
  render(call(root, 2));
  assert.deepEqual(log.slice(4), ["set up", 2]);
});

test("nothing starts on an element that left while the modules were loading", () => {
  const { log, render } = logging();
  render(call({ isConnected: false }, 1))();
  assert.deepEqual(log, []);
});

test("a newer version of a widget ends the older one on the same element", () => {
  const [older, newer] = [logging(), logging()];
  const root = { isConnected: true };
  older.render(call(root, 1));
  newer.render(call(root, 1));
  assert.deepEqual(older.log, ["set up", 1, "ended"]);
  assert.deepEqual(newer.log, ["set up", 1]);
});
