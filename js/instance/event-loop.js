// Gives the event loop a turn, by the quickest means that lets its timers run.

/**
 * A timer function, unless it is absent or a test's fake, which would never call back.
 * @type {(name: string, timer: any) => ((callback: () => void) => unknown) | undefined}
 */
const genuine = (name, timer) => (timer?.name === name && !("clock" in timer) ? timer : undefined);

// Taken at once, so that fake timers installed later cannot stall a run; and
// by reflection, or a bundler would add a polyfill.
let immediate = genuine("setImmediate", Reflect.get(globalThis, "setImmediate"));
const timeout = genuine("setTimeout", Reflect.get(globalThis, "setTimeout"));

/** More turns of the microtask queue than any host takes to deliver a message through it. */
const MICROTASKS_TO_WAIT = 16;

/** @type {boolean | undefined} workerd delivers messages as microtasks, which starve timers. */
let areMessagesTasks;

/**
 * Supplies `setImmediate` where the global one may be hidden or fake, as under Jest.
 * @param {(callback: () => void) => unknown} setImmediate
 */
export function useImmediate(setImmediate) {
  immediate ??= genuine("setImmediate", setImmediate);
}

/**
 * Resolves in a later task or, in a host that has no means to wait for one, as soon as it can.
 * @returns {Promise<void>}
 */
export async function nextTurn() {
  if (immediate) return new Promise((resolve) => immediate?.(resolve));
  // Browsers delay a chain of timeouts, by a second each in a hidden tab.
  if (typeof MessageChannel === "function" && areMessagesTasks !== false) {
    const delivery = nextMessage();
    areMessagesTasks ??= await outlastsMicrotasks(delivery);
    if (areMessagesTasks) return delivery;
  }
  if (typeof setTimeout === "function") return new Promise((resolve) => (timeout ?? setTimeout)(resolve));
}

/** @returns {Promise<void>} */
function nextMessage() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** @param {Promise<void>} promise */
async function outlastsMicrotasks(promise) {
  let isPending = true;
  promise.then(() => {
    isPending = false;
  });
  for (let i = 0; i < MICROTASKS_TO_WAIT; i++) await undefined;
  return isPending;
}
