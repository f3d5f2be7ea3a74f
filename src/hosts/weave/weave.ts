// `litmap/weave`: for site generators and previews that transform one page at a time.

import { isDocument } from "../../../tangle/syntaxes.js";
import { Links } from "../../publish/links.js";
import { wovenText } from "../../publish/markdown.js";
import { PolledProjects } from "../../workspace/open-document.js";
import { Declarations } from "../../workspace/prose/declarations.js";

const projects = new PolledProjects();
const declarations = new Declarations(projects.saved.projects);

/**
 * Gives what `litmap weave --format markdown` writes for the document at `file`, if it had this text. The text may lack
 * the front matter. The other documents are read from disk. A file that the project leaves out is given back as it is.
 */
export function weaveMarkdown(file: string, text: string): string {
  const { project, reading } = isDocument(file) ? projects.open(file, text, true) : { project: undefined };
  const links = project && new Links(project);
  return project && links?.files.has(reading.document)
    ? wovenText({ project, links, declarations }, reading, text)
    : text;
}
