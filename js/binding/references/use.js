/** Why JavaScript gets an object. Only a result is the host's own, to release without disturbing others. */
export const Use = Object.freeze({ RESULT: 0, ELEMENT: 1, ARGUMENT: 2 });
