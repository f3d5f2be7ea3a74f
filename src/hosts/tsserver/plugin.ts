import type ts from "typescript";
import { intoDocuments } from "./navigation.js";
import { Session } from "./session.js";

/** What the VS Code extension sends. */
interface Configuration {
  readonly unsaved?: Readonly<Record<string, unknown>>;
}

// tsserver makes the plugin anew for each project, and again whenever it reloads one.
const sessions = new WeakMap<ts.server.ProjectService, Session>();
const served = new WeakSet<ts.server.Project>();

/** A TypeScript server plugin: plain files can import outputs, and navigation leads into the documents. */
export default function init({ typescript }: { typescript: typeof ts }): ts.server.PluginModule {
  let session: Session | undefined;
  return {
    create(info) {
      const { project, languageService } = info;
      // A server for syntax alone reads no other file.
      if (project.projectService.serverMode !== typescript.LanguageServiceMode.Semantic) return languageService;
      session = sessions.get(project.projectService) ?? new Session(typescript, info);
      sessions.set(project.projectService, session);
      if (served.has(project)) return languageService;
      served.add(project);
      session.add(project);
      const { unsaved }: Configuration = info.config ?? {};
      if (unsaved) session.setUnsaved(unsaved);
      return intoDocuments(session, project, languageService);
    },
    getExternalFiles: (project, level) =>
      session?.filesOf(project, level !== typescript.ProgramUpdateLevel.Update) ?? [],
    onConfigurationChanged: ({ unsaved = {} }: Configuration) => session?.setUnsaved(unsaved),
  };
}
