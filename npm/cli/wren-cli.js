#!/usr/bin/env node
// The `wren_cli` command, which stands in for wren-cli.

import { main } from "./main.js";

main({ name: "wren_cli", isDropIn: true });
