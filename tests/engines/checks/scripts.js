import { rawOf } from "../../../js/wren.js";
import { judgeSuite } from "../../support/script-judge.js";

/** The level of the export check_code at which a module that the engine refuses is a trap. */
const LOUD = 1;

export default {
  /** The input's scripts are strings of bytes, since it travels as JSON. */
  judge({ Wren, input: { scripts, mode } }) {
    const newVM = (config) => {
      const vm = new Wren.VM(config);
      const raw = rawOf(vm);
      raw.invoke("check", raw.exports.check_code, LOUD);
      return vm;
    };
    const bytesOf = (text) => Uint8Array.from(text, (unit) => unit.charCodeAt(0));
    return judgeSuite(newVM, new Map(scripts.map(([name, text]) => [name, bytesOf(text)])), mode);
  },
};
