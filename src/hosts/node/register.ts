// `litmap/register`. Every process of a program or a test run starts here, so the loader's compiled code is cached.
import { loadBundle } from "../../platform/code-cache.js";

loadBundle("loader.cjs", import.meta).keepCode();
