// The bundler puts the module's constants where they are used.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { LimitMessage, Status } from "../../js/instance/abi.js";
import { inlineConstants, requireInlined } from "../../npm/build/inline-constants.js";
import { root } from "./support.js";

async function bundled(expression) {
  const contents = `import { LimitMessage, Status } from "./js/instance/abi.js"; result = ${expression};`;
  const options = { bundle: true, write: false, plugins: [inlineConstants] };
  return (await build({ ...options, stdin: { contents, resolveDir: root } })).outputFiles[0].text;
}

test("a constant leaves only its value in a bundle", async () => {
  const text = await bundled("[Status.PAUSED, LimitMessage.TIME]");
  requireInlined(text);
  assert.doesNotMatch(text, /Status|LimitMessage/);
  assert.deepEqual(new Function(`let result; ${text}; return result;`)(), [Status.PAUSED, LimitMessage.TIME]);
});

test("the build refuses a group that is used as a whole", async () => {
  for (const name of ["Status", "LimitMessage"]) {
    const text = await bundled(`Object.keys(${name})`);
    assert.throws(() => requireInlined(text), { message: new RegExp(`^${name}, of js/instance/abi.js`) });
  }
});
