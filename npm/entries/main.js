// What "wren-wasm" exports, in every environment.

import * as api from "../../js/index.js";
import { loadingIdioms } from "./loading-idioms.js";

export * from "../../js/index.js";
export * from "../errors/main.js";

const Wren = loadingIdioms(api);

/** For hosts written for wrenjs. There is nothing to wait for. */
export const load = Wren.load;
/** For hosts written for wrenjs. There is nothing to wait for. */
export const ready = Wren.ready;
export default Wren;
