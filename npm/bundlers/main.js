// One bundle for the four plugins, which share nearly all their code. Each entry is a few generated lines over it.

export * as esbuild from "./esbuild.js";
export * as rollup from "./rollup.js";
export * as vite from "./vite.js";
export * as webpack from "./webpack.js";
export { default as webpackLoader } from "./webpack-loader.js";
