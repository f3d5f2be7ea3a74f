#!/usr/bin/env node
import { main } from "./main.js";

void main(["weave", ...process.argv.slice(2)]);
