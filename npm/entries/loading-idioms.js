// Versions of wrenjs differ in how a host waits for the module: `Wren()`,
// `Wren.load()`, `Wren.ready` or `Wren.ready(callback)`. Here it is loaded once
// the import is done, so each of them just hands over the API.

/**
 * @template Api
 * @typedef {(onLoaded?: ((api: Api) => void) | object) => Promise<Api>} Load
 */

/**
 * Makes an entry's default export.
 * @template {object} Api
 * @param {Api} api
 * @returns {Load<Api> & Api & { load: Load<Api>, ready: Load<Api> & Pick<Promise<Api>, "then" | "catch" | "finally"> }}
 */
export function loadingIdioms(api) {
  const loaded = Promise.resolve(api);
  /** @type {() => Load<Api>} */
  const newLoad = () => async (onLoaded) => {
    await loaded;
    if (typeof onLoaded === "function") onLoaded(api);
    return api;
  };
  const ready = Object.assign(newLoad(), {
    // biome-ignore lint/suspicious/noThenProperty: `ready` is awaited by some hosts and called by others.
    then: loaded.then.bind(loaded),
    catch: loaded.catch.bind(loaded),
    finally: loaded.finally.bind(loaded),
  });
  return Object.assign(newLoad(), api, { load: newLoad(), ready });
}
