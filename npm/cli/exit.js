/** Exit statuses, as in sysexits.h. */
export const Exit = Object.freeze({
  SUCCESS: 0,
  /** Of --lint, and of --format with --check. */
  FINDINGS: 1,
  USAGE: 64,
  COMPILE_ERROR: 65,
  NO_INPUT: 66,
  RUNTIME_ERROR: 70,
  OUTPUT: 74,
});
