#!/usr/bin/env -S node --
// The `wren_cli` command, which stands in for wren-cli. Without the "--", Node would take a script's --env-file.

import { main } from "./main.js";

main({ name: "wren_cli", isDropIn: true });
