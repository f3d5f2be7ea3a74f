#!/usr/bin/env node
import { main } from "./main.js";

void main(["tangle", ...process.argv.slice(2)]);
