// The module "os".

import { homedir } from "node:os";
import source from "./os.wren";

/** @type {Partial<Record<NodeJS.Platform, string>>} */
const PLATFORM_NAMES = { win32: "Windows", darwin: "OS X", linux: "Linux", android: "Linux" };

/** @type {(value: () => unknown) => import("./configure.js").ForeignMethod} */
const getter = (value) => (vm) => vm.setSlotValue(0, value());

/** @type {(options: import("./options.js").SystemOptions) => import("./configure.js").HostModule} */
export const os = ({ arguments: args = [], allArguments = ["wren", "main", ...args] }) => ({
  source,
  methods: {
    "static Platform.homePath": getter(homedir),
    "static Platform.isPosix": getter(() => process.platform !== "win32"),
    "static Platform.name": getter(() => PLATFORM_NAMES[process.platform] ?? "Unix"),
    "static Process.allArguments": getter(() => [...allArguments]),
    "static Process.arguments": getter(() => [...args]),
    "static Process.cwd": getter(() => process.cwd()),
    "static Process.pid": getter(() => process.pid),
    "static Process.ppid": getter(() => process.ppid),
    "static Process.version": getter(() => "0.4.0"),
  },
});
