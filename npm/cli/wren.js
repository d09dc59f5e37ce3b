#!/usr/bin/env node
// The `wren` command.

import { main } from "./main.js";

main({ name: "wren", isDropIn: false });
