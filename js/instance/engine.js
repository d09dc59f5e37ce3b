// Which engine this is, for the one thing that differs between them: their use of the stack.

/** Hosts disguise their names and their stack traces, but not the wording of errors. */
function wordingOfAnError() {
  try {
    return String(new Array(-1));
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
}

const wording = wordingOfAnError();

export const isV8 = wording === "Invalid array length";
export const isSpiderMonkey = wording === "invalid array length";
