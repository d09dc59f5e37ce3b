// What the development server and its pages tell each other.

/** To a page: the files of each script that has changed. */
export const SAVED = "wren-wasm:saved";

/** To the server: a VM has refused a reload. */
export const FAILED = "wren-wasm:failed";
