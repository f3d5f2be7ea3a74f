// Has TypeScript turn imports and exports into CommonJS, so that a program runs as its build does.

import type ts from "typescript";
import { chainMappings } from "../maps/compose.js";
import { editCode, type MappedCode } from "../maps/edit-code.js";
import { library } from "../platform/libraries.js";

/**
 * What imports mean. `interop` and `plain` are tsc's CommonJS with and without `esModuleInterop`. `module` keeps the
 * meaning of an ES module: the code exports a function that takes an import function, the exports and `import.meta`.
 */
export type Semantics = "interop" | "plain" | "module";

type Transformer = ts.TransformerFactory<ts.SourceFile>;

const MODULE_HEADER =
  "module.exports = ((require, module, exports, __filename, __dirname) => function (__import, __exports, __meta) {";
const MODULE_NAMES = new Map([
  ["require", "__import"],
  ["exports", "__exports"],
]);
/** Without interop, tsc's default import of CommonJS is undefined, which no program can want. */
const OWN_DEFAULT =
  'function __withDefault(m) { return m?.__esModule || "default" in Object(m) ? m : Object.create(Object(m), { default: { value: m } }); }';

/** An ES module loads its imports before it runs, and has an `import.meta`. */
function moduleFirst(compiler: typeof ts): Transformer {
  return (context) => (source) => {
    const visit = (node: ts.Node): ts.Node =>
      compiler.isMetaProperty(node) && node.keywordToken === compiler.SyntaxKind.ImportKeyword
        ? compiler.setTextRange(context.factory.createIdentifier("__meta"), node)
        : compiler.visitEachChild(node, visit, context);
    const { statements } = compiler.visitEachChild(source, visit, context);
    const loads = (node: ts.Node): number => Number("moduleSpecifier" in node && node.moduleSpecifier !== undefined);
    return context.factory.updateSourceFile(
      source,
      statements.toSorted((a, b) => loads(b) - loads(a)),
    );
  };
}

/** Renames the `require` and `exports` that TypeScript wrote, since an ES module may have its own. */
function moduleNames(compiler: typeof ts): Transformer {
  return (context) => {
    const substitute = context.onSubstituteNode;
    context.enableSubstitution(compiler.SyntaxKind.Identifier);
    context.onSubstituteNode = (hint, given) => {
      const node = substitute(hint, given);
      const isGenerated = hint === compiler.EmitHint.Expression && compiler.getOriginalNode(node).pos < 0;
      const name = isGenerated && compiler.isIdentifier(node) && MODULE_NAMES.get(node.text);
      return name ? context.factory.createIdentifier(name) : node;
    };
    return (source) => source;
  };
}

/** Passes the module of each default import through `OWN_DEFAULT`. */
function ownDefaults(compiler: typeof ts): Transformer {
  return (context) => {
    const wrap = (node: ts.Node): ts.Node =>
      compiler.isCallExpression(node)
        ? context.factory.createCallExpression(context.factory.createIdentifier("__withDefault"), undefined, [node])
        : compiler.visitEachChild(node, wrap, context);
    const visit = (node: ts.Node): ts.Node => {
      const written = compiler.getOriginalNode(node);
      return compiler.isImportDeclaration(written) && written.importClause?.name ? wrap(node) : node;
    };
    return (source) => compiler.visitEachChild(source, visit, context);
  };
}

export function toCommonJs(before: MappedCode, semantics: Semantics): MappedCode {
  const compiler = library("typescript");
  const transformers = {
    interop: {},
    plain: { after: [ownDefaults(compiler)] },
    module: { before: [moduleFirst(compiler)], after: [moduleNames(compiler)] },
  }[semantics];
  // Under these settings, `import()` stays as it is.
  const { outputText, sourceMapText = "" } = compiler.transpileModule(before.code, {
    fileName: "module.cts",
    transformers,
    compilerOptions: {
      module: compiler.ModuleKind.Node16,
      target: compiler.ScriptTarget.ESNext,
      esModuleInterop: semantics === "interop",
      ignoreDeprecations: "6.0",
      sourceMap: true,
      newLine: compiler.NewLineKind.LineFeed,
    },
  });
  const code = outputText.replace(/\/\/# sourceMappingURL=\S+$/, "");
  const mappings = chainMappings(JSON.parse(sourceMapText).mappings, before.mappings);
  if (semantics === "module") return editCode({ code: `${code}})();`, mappings }, [], [MODULE_HEADER]);
  return { code: code.includes("__withDefault(") ? code + OWN_DEFAULT : code, mappings };
}
