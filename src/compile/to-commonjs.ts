// Has TypeScript turn imports and exports into CommonJS, so that a program runs as its build does.

import type ts from "typescript";
import { chainMappings } from "../maps/compose.js";
import { editCode, type MappedCode } from "../maps/edit-code.js";
import { transpileModule, transpiler } from "./transpiler.js";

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
/** By name. Each is added to the code that calls it. */
const HELPERS = {
  /** Without interop, tsc's default import of CommonJS is undefined, which no program can want. */
  __withDefault:
    '(m) { return m?.__esModule || "default" in Object(m) ? m : Object.create(Object(m), { default: { value: m } }); }',
  __ownExports: "() { return exports; }",
};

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

/** Replaces some of the names that TypeScript wrote, which are `require` and `exports`. */
function generatedNames(
  compiler: typeof ts,
  replace: (name: string, isNested: boolean) => ts.Expression | undefined,
): Transformer {
  const { Block, ArrowFunction, FunctionDeclaration, FunctionExpression, ClassDeclaration, ClassExpression } =
    compiler.SyntaxKind;
  const { MethodDeclaration, SetAccessor, GetAccessor } = compiler.SyntaxKind;
  const functions = [
    ArrowFunction,
    FunctionDeclaration,
    FunctionExpression,
    MethodDeclaration,
    SetAccessor,
    GetAccessor,
  ];
  const scopes = [Block, ClassDeclaration, ClassExpression, ...functions];
  return (context) => {
    const { onSubstituteNode, onEmitNode } = context;
    let depth = 0;
    for (const kind of scopes) context.enableEmitNotification(kind);
    context.enableSubstitution(compiler.SyntaxKind.Identifier);
    context.onEmitNode = (hint, node, emit) => {
      const step = Number(scopes.includes(node.kind));
      depth += step;
      onEmitNode(hint, node, emit);
      depth -= step;
    };
    context.onSubstituteNode = (hint, given) => {
      const node = onSubstituteNode(hint, given);
      const isGenerated = hint === compiler.EmitHint.Expression && compiler.getOriginalNode(node).pos < 0;
      return (isGenerated && compiler.isIdentifier(node) && replace(node.text, depth > 0)) || node;
    };
    return (source) => source;
  };
}

/** TypeScript updates `export { key }` on each assignment, but not in `for (key in …)`. So this adds `key = key`. */
function loopAssignments(compiler: typeof ts): Transformer {
  const { factory } = compiler;
  return (context) => (source) => {
    const exported = source.statements
      .flatMap((node) => (compiler.isExportDeclaration(node) && !node.moduleSpecifier && node.exportClause) || [])
      .flatMap((clause) => (compiler.isNamedExports(clause) ? clause.elements : []))
      .map(({ propertyName, name }) => (propertyName ?? name).text);
    const visit = (given: ts.Node): ts.Node => {
      const node = compiler.visitEachChild(given, visit, context);
      if (!compiler.isForInStatement(node) && !compiler.isForOfStatement(node)) return node;
      const { initializer: key, expression, statement } = node;
      if (!compiler.isIdentifier(key) || !exported.includes(key.text)) return node;
      const body = factory.createBlock([
        factory.createExpressionStatement(factory.createAssignment(key, key)),
        statement,
      ]);
      return compiler.isForInStatement(node)
        ? factory.updateForInStatement(node, key, expression, body)
        : factory.updateForOfStatement(node, node.awaitModifier, key, expression, body);
    };
    return exported.length > 0 ? compiler.visitEachChild(source, visit, context) : source;
  };
}

/** Passes the module of each default import through `__withDefault`. */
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
  const compiler = transpiler();
  const { factory } = compiler;
  const isModule = semantics === "module";
  const mayHideExports = /\bexports\b/.test(before.code);
  // An ES module may have its own `require` and `exports`, and any function may have its own `exports`.
  const names = generatedNames(compiler, (name, isNested) => {
    const own = isModule ? MODULE_NAMES.get(name) : undefined;
    if (own) return factory.createIdentifier(own);
    const isHidden = name === "exports" && isNested && mayHideExports;
    return isHidden ? factory.createCallExpression(factory.createIdentifier("__ownExports"), undefined, []) : undefined;
  });
  const transformers = {
    before: [loopAssignments(compiler), ...(isModule ? [moduleFirst(compiler)] : [])],
    after: [names, ...(semantics === "plain" ? [ownDefaults(compiler)] : [])],
  };
  // Under these settings, `import()` stays as it is.
  const { outputText, sourceMapText = "" } = transpileModule(before.code, {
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
  if (isModule) return editCode({ code: `${code}})();`, mappings }, [], [MODULE_HEADER]);
  const helpers = Object.entries(HELPERS).filter(([name]) => code.includes(`${name}(`));
  return { code: code + helpers.map(([name, rest]) => `function ${name}${rest}`).join(""), mappings };
}
