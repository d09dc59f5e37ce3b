/** A generator of small choices, the same for each seed. */
export function newRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b9) || 1;
  const below = (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
  return { below, some: (items) => items.filter(() => below(3) === 0) };
}
