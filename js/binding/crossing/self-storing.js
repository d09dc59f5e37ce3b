/** A value that says how it goes to Wren, in place of the usual conversion. */
export class SelfStoring {
  store;

  /** @param {(bridge: import("../bridge.js").Bridge, slot: number, rules: import("./rules.js").Rules) => void} store */
  constructor(store) {
    this.store = store;
  }
}
