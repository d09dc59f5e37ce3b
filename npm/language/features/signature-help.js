// The overloads of the call whose arguments are being typed.

import { parametersOf } from "../analysis/document.js";
import { indexAt, touches } from "../syntax/tree.js";
import { describeMethod } from "./describe.js";
import { namesakesOf } from "./targets.js";

/** @typedef {import("../analysis/document.js").Document} Document */
/** @typedef {import("../analysis/inference.js").Inference} Inference */

/**
 * @typedef {object} SignatureHelp
 * @property {Array<import("./describe.js").Description & { parameters: string[] }>} signatures
 * @property {number} activeSignature
 * @property {number} activeParameter
 */

/**
 * Whether a block has opened since a place. Its statements are no longer the call's arguments.
 * @type {(tree: Document["tree"], since: number, offset: number) => boolean}
 */
function isInBlock({ tokens }, since, offset) {
  let depth = 0;
  for (let i = indexAt(tokens, offset - 1); tokens[i]?.start >= since; i--) {
    const { kind, role } = tokens[i];
    if (kind === "}") depth++;
    else if (kind === "{" && depth > 0) depth--;
    else if (kind === "{" && role !== "map") return true;
  }
  return false;
}

/** @type {(document: Document, offset: number, inference: Inference) => SignatureHelp | undefined} */
export function signatureHelp(document, offset, inference) {
  const call = document.tree.calls.find(({ list }) => list && touches(list, offset));
  if (!call?.list || isInBlock(document.tree, call.list.start, offset)) return undefined;
  const receiver = inference.typeOf(call.receiver, document);
  const block = call.name === "call" && receiver.node ? receiver.fn?.block : undefined;
  const signatures = namesakesOf(call, document, inference)
    .filter(({ name, signature }) => signature !== name && !signature.startsWith(`${name}=`))
    .map((method) => {
      const parameters = block?.parameters.map(({ name }) => name) ?? parametersOf(method);
      const description = describeMethod(method, inference);
      return { ...description, usage: block ? `call(${parameters.join(", ")})` : description.usage, parameters };
    })
    .sort((a, b) => a.parameters.length - b.parameters.length);
  if (signatures.length === 0) return undefined;
  const fitting = signatures.findIndex(({ parameters }) => parameters.length >= call.values.length);
  const activeSignature = fitting < 0 ? signatures.length - 1 : fitting;
  const { parameters } = signatures[activeSignature];
  const index = call.list.commas.filter((comma) => comma < offset).length;
  const activeParameter = parameters.at(-1)?.startsWith("...") ? Math.min(index, parameters.length - 1) : index;
  return { signatures, activeSignature, activeParameter };
}
