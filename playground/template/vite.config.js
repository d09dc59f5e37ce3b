import { wren } from "wren-wasm/vite";

export default { plugins: [wren()] };
