import { signatureToAccess, signatureToCall } from "../modules/signature.js";

/** The handles through which JavaScript calls Wren methods by name. Each is made once. */
export class CallHandles {
  #raw;
  /** @type {Map<string, number[]>} By name, then by the number of arguments. */
  #methods = new Map();
  /** @type {Map<string, { get?: number, set?: number }>} */
  #properties = new Map();

  /** @param {import("../../slots/raw-vm.js").RawVM} raw */
  constructor(raw) {
    this.#raw = raw;
  }

  /** @param {CallHandles} original */
  copyFrom(original) {
    this.#methods = new Map(Array.from(original.#methods, ([name, handles]) => [name, handles.slice()]));
    this.#properties = new Map(Array.from(original.#properties, ([name, handles]) => [name, { ...handles }]));
  }

  /**
   * @param {string} name as for `Reference.call`
   * @param {number} argumentCount
   */
  method(name, argumentCount) {
    const handles = this.#methods.get(name) ?? [];
    if (handles[argumentCount] === undefined) {
      handles[argumentCount] = this.#make(signatureToCall(name, argumentCount));
      this.#methods.set(name, handles);
    }
    return handles[argumentCount];
  }

  /**
   * @param {string} name
   * @param {"get" | "set"} access
   */
  property(name, access) {
    const handles = this.#properties.get(name) ?? {};
    if (handles[access] === undefined) {
      handles[access] = this.#make(signatureToAccess(name, access));
      this.#properties.set(name, handles);
    }
    return handles[access];
  }

  /** @param {string} signature */
  #make(signature) {
    const handle = this.#raw.vm.makeCallHandle(signature);
    this.#raw.values.keepHandle(handle);
    return handle;
  }
}
