import path from "node:path";
import { isDocument } from "../../../tangle/syntaxes.js";
import { type CoverageMap, coverageByDocument } from "../../maps/coverage.js";
import { originsOfExpansion } from "../../maps/origins.js";
import { type ForeignMap, mapToOutput } from "../../maps/to-output.js";
import { isFile } from "../../platform/paths.js";
import { type CoverageProvider, onCoverageProvider } from "../../platform/private-apis/vitest.js";
import { adaptProperty, wrapMethod } from "../../platform/private-apis/wrap-method.js";
import { requireOnDisk } from "../../write/host-sync.js";
import type { Session } from "./session.js";
import { toolOf, type Vitest } from "./vite-api.js";
import { withTheirModules } from "./vitest-files.js";

type Provider = CoverageProvider<CoverageMap, ForeignMap>;

/** After a restart, Vitest is the same object, and its latest session is the one that counts. */
const listeners = new WeakMap<Vitest, (provider: Provider) => void>();

function adapt(tool: string, provider: Provider, session: Session): void {
  const { workspace } = session;
  /** The outputs whose coverage has positions in their code without markers. */
  const measured = new Set<string>();
  const byOutput = new WeakMap<CoverageMap, CoverageMap>();
  const fileOf = (id: string): string => path.resolve(id.replace(/^file:\/\/(?:\/(?=\w:))?|\?.*/g, ""));

  function toOutput(id: string, map: ForeignMap): ForeignMap {
    const file = fileOf(id);
    const module = workspace.moduleAt(file);
    if (module === undefined || module.errors.length > 0) return map;
    const { expansion } = module;
    const source = { file, text: expansion.text, origins: originsOfExpansion(expansion) };
    const found = mapToOutput(source, map, id.replace(/\?.*/, ""));
    if (found) measured.add(file);
    return found ?? map;
  }

  if (provider.name === "v8")
    wrapMethod(tool, provider, "getSources", (getSources) => async (url, ...rest) => {
      const sources = await getSources(url, ...rest);
      if (sources.code === undefined) throw new Error("litmap: v8 coverage of documents needs Vitest 4 or later");
      return sources.map ? { ...sources, map: toOutput(url, sources.map) } : sources;
    });
  else
    wrapMethod(
      tool,
      provider,
      "onFileTransform",
      (instrument) => (code, id, context) =>
        instrument(code, id, {
          environment: context.environment,
          getCombinedSourcemap: () => toOutput(id, context.getCombinedSourcemap()),
        }),
    );
  if (provider.options.changed)
    adaptProperty(provider, "changedFiles", (files) => withTheirModules(session, files, provider.options.changed));
  wrapMethod(tool, provider, "isIncluded", (isIncluded) => (name, root) => {
    const file = fileOf(name);
    const isOutputsMap = file.endsWith(".map") && workspace.moduleAt(file.slice(0, -".map".length));
    const isTests = workspace.moduleAt(file)?.kind === "suite";
    return !isDocument(file) && !isOutputsMap && !isTests && isIncluded(name, root);
  });
  wrapMethod(tool, provider, "createCoverageMap", (create) => () => {
    const coverage = create();
    // Vitest drops the files that are not on disk, and a `*` chunk never is.
    wrapMethod(
      tool,
      coverage,
      "filter",
      (filter) => (keeps) => filter((file) => keeps(file) || (measured.has(path.resolve(file)) && !isFile(file))),
    );
    return coverage;
  });
  wrapMethod(tool, provider, "generateCoverage", (generate) => async (context) => {
    const coverage = await generate(context);
    const outputAt = (file: string) => (measured.has(fileOf(file)) ? workspace.moduleAt(fileOf(file)) : undefined);
    const moved = coverageByDocument(coverage, provider.createCoverageMap(), outputAt);
    byOutput.set(moved, coverage);
    return moved;
  });
  // A threshold's pattern, and `perFile`, speak of source files.
  wrapMethod(
    tool,
    provider,
    "reportThresholds",
    (report) => (coverage, allTestsRun) => report(byOutput.get(coverage) ?? coverage, allTestsRun),
  );
}

/** Has Vitest measure the outputs as it would plain files, and report the result by document. */
export function reportCoverageByDocument(vitest: Vitest, session: Session, all: ReadonlySet<Session>): void {
  if (!listeners.has(vitest))
    onCoverageProvider(toolOf(vitest), vitest, (provider: Provider) => listeners.get(vitest)?.(provider));
  listeners.set(vitest, (provider) => {
    for (const { project } of all) requireOnDisk(project, "coverage");
    if (provider.name === "v8" || provider.name === "istanbul") adapt(toolOf(vitest), provider, session);
  });
}
