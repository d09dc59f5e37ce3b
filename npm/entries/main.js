// What "wren-wasm" exports, in every environment.

import * as api from "../../js/index.js";
import { loadingIdioms } from "./loading-idioms.js";

export * from "../../js/index.js";

const Wren = loadingIdioms(api);

export const { load, ready } = Wren;
export default Wren;
