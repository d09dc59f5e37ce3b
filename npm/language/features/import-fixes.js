// Fixes for a variable that is not defined, and that another module has.

import { BUILT_IN } from "../analysis/document.js";
import { canBeImported, importName } from "../paths.js";

/** @import { Token } from "../syntax/tree.js" */
/** @typedef {import("../analysis/document.js").Document} Document */
/** @typedef {import("../analysis/view.js").View} View */

const MAX_FIXES = 5;

/** @type {(document: Document, use: Token, view: View) => import("../analysis/lint.js").Fix[]} */
export function importFixes(document, use, view) {
  const { file, text, tree } = document;
  const above = tree.imports.filter(({ token, end }) => token.indent === 0 && end < use.start);
  const lineEnd = /\r?\n|\r/.exec(text)?.[0] ?? "\n";
  const last = above.at(-1);
  const newLineAt = last ? last.end + 1 : (/^\ufeff*(#!\/.*\r?\n)?/.exec(tree.text)?.[0].length ?? 0);
  const definers = view.definersOf(use.text).filter((other) => other !== file && canBeImported(other));
  return definers.slice(0, MAX_FIXES).map((other) => {
    const from = above.find(
      (each) => each.names.length > 0 && view.imported(document, each).some((home) => home.file === other),
    );
    const module =
      from?.module ?? (other.startsWith(BUILT_IN) ? other.slice(BUILT_IN.length) : importName(file, other));
    const at = from?.names.at(-1)?.variable.token?.end ?? newLineAt;
    const added = from ? `, ${use.text}` : `import "${module.replace(/["\\%]/g, "\\$&")}" for ${use.text}${lineEnd}`;
    return { title: `Import '${use.text}' from '${module}'`, edits: [{ start: at, end: at, text: added }] };
  });
}
