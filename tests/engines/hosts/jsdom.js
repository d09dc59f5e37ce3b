// Tests for Jest and Vitest to run under jsdom. Each passes in its own globals.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import * as Wren from "wren-wasm";
import { instantiate } from "wren-wasm/instantiate";
import { EXPECTED, LONG_RUN, useEveryday } from "./everyday.js";

const WASM = "node_modules/wren-wasm/dist/wren.wasm";

export function declareTests({ test, expect }, { useFakeTimers, useRealTimers }) {
  test("the default entry", async () => {
    expect(navigator.userAgent).toMatch("jsdom");
    expect(await useEveryday(Wren)).toEqual(EXPECTED);
  });

  test("instantiate, from bytes and locations of either realm", async () => {
    const ofNode = new Uint8Array(readFileSync(WASM));
    const ofWindow = new window.ArrayBuffer(ofNode.length);
    new Uint8Array(ofWindow).set(ofNode);
    const url = pathToFileURL(WASM);
    for (const source of [readFileSync(WASM).buffer, ofWindow, url, new window.URL(url.href), WASM]) {
      expect(new (await instantiate(source)).VM().eval("6 * 7")).toBe(42);
    }
  });

  test("a timer of the window cancels a run", async () => {
    const controller = new window.AbortController();
    window.setTimeout(() => controller.abort("enough"), 10);
    await expect(new Wren.VM().runAsync("while (true) {}", { signal: controller.signal })).rejects.toBe("enough");
  });

  test("fake timers neither lift the time limit nor stall a run", async () => {
    useFakeTimers();
    try {
      expect(await useEveryday(Wren)).toEqual(EXPECTED);
      expect(await new Wren.VM({ jit: false }).runAsync(LONG_RUN)).toBe(2e7);
    } finally {
      useRealTimers();
    }
  });
}
