// Adds modules to a VM's configuration. Each is loaded only if a script imports it.

/** @typedef {import("../../js/index.js").Configuration} Configuration */
/** @typedef {import("../../js/index.js").ForeignMethod} ForeignMethod */

/**
 * @typedef {object} HostModule
 * @property {string} source
 * @property {Record<string, ForeignMethod>} methods by class and signature: "File.size", "static File.size(_)"
 * @property {Record<string, import("../../js/index.js").ForeignClass>} [classes]
 */

/**
 * A plain copy, in which callbacks keep their `this`, also those that a class gives its instances.
 * @param {object} original
 * @returns {Configuration}
 */
function copyOf(original) {
  /** @type {Record<PropertyKey, unknown>} */
  const copy = {};
  for (let owner = original; owner !== null; owner = Object.getPrototypeOf(owner)) {
    for (const key of Reflect.ownKeys(owner)) {
      if (key in Object.prototype) continue;
      const value = Reflect.get(original, key);
      copy[key] = typeof value === "function" ? value.bind(original) : value;
    }
  }
  return copy;
}

/** @type {(configuration: Configuration | null | undefined, modules: Map<string, HostModule>) => Configuration} */
export function withModules(configuration, modules) {
  if (typeof (configuration ?? {}) !== "object" || Array.isArray(configuration)) {
    throw new TypeError("withSystem: the configuration must be an object.");
  }
  const host = copyOf(configuration ?? {});
  const { resolveModuleFn, loadModuleFn, bindForeignMethodFn, bindForeignClassFn } = host;
  return {
    ...host,
    resolveModuleFn: (importer, name) =>
      modules.has(name) || !resolveModuleFn ? name : resolveModuleFn(importer, name),
    loadModuleFn: (name) => modules.get(name)?.source ?? loadModuleFn?.(name),
    bindForeignMethodFn: (module, className, isStatic, signature) =>
      modules.get(module)?.methods[`${isStatic ? "static " : ""}${className}.${signature}`] ??
      bindForeignMethodFn?.(module, className, isStatic, signature),
    bindForeignClassFn: (module, className) =>
      modules.get(module)?.classes?.[className] ?? bindForeignClassFn?.(module, className),
  };
}
