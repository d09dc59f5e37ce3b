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
export function copyOf(original) {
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

/**
 * A clone keeps each method that its own configuration does not bind, with whatever
 * that may reach. So the methods of a module that is left out are bound too, to this.
 * @type {(module: string) => ForeignMethod}
 */
const refusal = (module) => () => {
  throw new Error(`Not allowed to use the module '${module}'. The host has left it out.`);
};

/**
 * @param {Configuration | null | undefined} configuration
 * @param {Map<string, HostModule>} modules
 * @param {Record<string, HostModule>} [known] with those that are left out
 * @param {string} [caller] for errors
 * @returns {Configuration}
 */
export function withModules(configuration, modules, known = {}, caller = "withSystem") {
  if (typeof (configuration ?? {}) !== "object" || Array.isArray(configuration)) {
    throw new TypeError(`${caller}: the configuration must be an object.`);
  }
  const host = copyOf(configuration ?? {});
  const { resolveModuleFn, loadModuleFn, bindForeignMethodFn, bindForeignClassFn } = host;
  return {
    ...host,
    resolveModuleFn: (importer, name) =>
      modules.has(name) || !resolveModuleFn ? name : resolveModuleFn(importer, name),
    loadModuleFn: (name) => modules.get(name)?.source ?? loadModuleFn?.(name),
    bindForeignMethodFn(module, className, isStatic, signature) {
      const key = `${isStatic ? "static " : ""}${className}.${signature}`;
      const bound = modules.get(module)?.methods[key] ?? bindForeignMethodFn?.(module, className, isStatic, signature);
      return bound ?? (Object.hasOwn(known, module) && key in known[module].methods ? refusal(module) : bound);
    },
    bindForeignClassFn: (module, className) =>
      modules.get(module)?.classes?.[className] ?? bindForeignClassFn?.(module, className),
  };
}
