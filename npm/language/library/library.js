// The modules that are built into the VM, as declarations.

import core from "./core.d.wren";
import meta from "./meta.d.wren";
import random from "./random.d.wren";

/** The text of each, by the name that a project knows it under. */
export const LIBRARY = new Map(Object.entries({ "wren:core": core, "wren:meta": meta, "wren:random": random }));
