import assert from "node:assert/strict";
import { test } from "node:test";
import { latency } from "../../heartdrum/ui/widgets/shared/latency.js";

const firefox = (/** @type {string} */ system) =>
  `Mozilla/5.0 (${system}; rv:140.0) Gecko/20100101 Firefox/140.0`;
const CHROME = "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36";

test("Firefox on Linux is never asked for its latency", () => {
  const context = {
    get outputLatency() {
      return assert.fail("this can freeze the tab");
    },
  };
  assert.equal(latency(context, firefox("X11; Linux x86_64")), 0);
});

test("other browsers are believed up to half a second, and may not know", () => {
  for (const browser of [CHROME, firefox("Android 14; Mobile"), firefox("Windows NT 10.0")]) {
    assert.equal(latency({ outputLatency: 0.2 }, browser), 0.2);
    assert.equal(latency({ outputLatency: 3 }, browser), 0.5);
    assert.equal(latency({}, browser), 0);
  }
});
