// Lets Node import a file of the playground that uses the package by its name, as the site's build does.

import { register } from "node:module";

const entry = JSON.stringify(new URL("../../dist/language.js", import.meta.url).href);
const hooks = `export const resolve = (name, context, next) => next(name === "wren-wasm/language" ? ${entry} : name, context);`;
register(`data:text/javascript,${encodeURIComponent(hooks)}`);

export const importSource = (path) => import(`../../playground/src/${path}`);
