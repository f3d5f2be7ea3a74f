#!/usr/bin/env node
import { main } from "./main.js";

await main(["tangle", ...process.argv.slice(2)]);
