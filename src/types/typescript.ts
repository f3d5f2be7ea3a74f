// What `import ts from "typescript"` gives in a bundle: see `scripts/build.js`. By `require`, it loads in half the time.
import { library } from "../project/libraries.js";

export default library("typescript");
