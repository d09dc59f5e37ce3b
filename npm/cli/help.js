// What --help prints.

const PERMISSIONS = `      --allow-read[=PATH]  let the script read that file or folder, or all
      --allow-write[=PATH] let it create, change and delete there, or anywhere
`;

/** @param {import("./options.js").Command} command */
export const helpFor = ({ name, isDropIn }) => `Usage: ${name} [options] [file] ${isDropIn ? "" : "[--] "}[arguments]

Runs a Wren script: the file, or standard input if there is none or it is "-".
On a terminal with nothing to run, starts an interactive session.
${
  isDropIn
    ? "As in wren-cli, the script may use any file, and gets all that follows its name."
    : 'Options may follow the file, so put "--" before arguments that start with "-".'
}

Options:
  -e, --eval CODE          run CODE
${isDropIn ? "" : PERMISSIONS}      --check              compile each file given, and run nothing
      --lint               report mistakes in each file or folder, and its imports
      --format             lay out each file or folder; with --check, only report
      --watch              start again when the script or an import changes
      --profile[=FILE]     list the busiest methods and lines, or write a .cpuprofile
      --lsp                be an editor's language server
      --dap                be an editor's debugger, by the Debug Adapter Protocol
      --time-limit TIME    stop after TIME: 500 or 500ms, 2s, 1min
      --memory-limit SIZE  stop beyond SIZE: bytes, or 512K, 64M, 1G
      --max-call-depth N   fail with "Stack overflow." beyond N nested calls
      --no-jit             interpret only; do not compile hot code
  -h, --help               show this help
  -v, --version            show the version

Exit status: 0 success, 1 findings, 64 wrong usage, 65 compile error,
66 unreadable file, 70 runtime error or limit reached, 74 failed output.
`;
