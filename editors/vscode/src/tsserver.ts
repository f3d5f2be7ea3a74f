// The plugin that the extension gives to VS Code's TypeScript. It runs the project's own `litmap/tsserver`, and so does
// nothing until the extension has said that the folder is trusted.

import { createRequire } from "node:module";
import path from "node:path";
import type ts from "typescript";
import { Installation } from "./installation.js";

/** The service that answers for each project. tsserver asks for one only once, perhaps before trust is given. */
const services = new WeakMap<ts.server.Project, { service: ts.LanguageService }>();

function pluginFor(project: ts.server.Project, modules: { typescript: typeof ts }): ts.server.PluginModule | undefined {
  const folder = project.getCurrentDirectory();
  const file = Installation.find(path.join(folder, "package.json"), folder)?.bundle("tsserver.cjs");
  try {
    return file === undefined ? undefined : (createRequire(file)(file) as ts.server.PluginModuleFactory)(modules);
  } catch (thrown) {
    project.projectService.logger.info(`litmap: ${thrown}`);
    return undefined;
  }
}

export default function init(modules: { typescript: typeof ts }): ts.server.PluginModule {
  let plugin: ts.server.PluginModule | undefined;
  let start: (() => void) | undefined;
  return {
    create(info) {
      const { project } = info;
      const known = services.get(project);
      const current = known ?? { service: info.languageService };
      const load = (): void => {
        plugin = pluginFor(project, modules);
        current.service = plugin?.create({ ...info, languageService: current.service }) ?? current.service;
      };
      services.set(project, current);
      if (info.config?.isTrusted === true) load();
      else
        start = () => {
          load();
          if (plugin && project.projectService.serverMode === modules.typescript.LanguageServiceMode.Semantic)
            setTimeout(() => project.projectService.reloadProjects());
        };
      if (known) return info.languageService;
      return new Proxy(info.languageService, { get: (_, key) => Reflect.get(current.service, key) });
    },
    getExternalFiles: (project, level) => plugin?.getExternalFiles?.(project, level) ?? [],
    onConfigurationChanged(config) {
      if (config.isTrusted !== true) return;
      start?.();
      start = undefined;
      plugin?.onConfigurationChanged?.(config);
    },
  };
}
