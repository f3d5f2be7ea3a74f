import ts from "typescript";

function isSpecifierOf(parent: ts.Node, literal: ts.Node): boolean {
  if (ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent)) return parent.moduleSpecifier === literal;
  if (!ts.isCallExpression(parent)) return ts.isExternalModuleReference(parent);
  const {
    expression: callee,
    arguments: [first],
  } = parent;
  return (
    first === literal &&
    (callee.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(callee) && callee.text === "require"))
  );
}

/** Rewrites the specifiers of emitted code or declarations. `replace` gives undefined for one that is to stay. */
export function specifierRewriter<Root extends ts.SourceFile | ts.Bundle>(
  replace: (file: string, specifier: string) => string | undefined,
): ts.TransformerFactory<Root> {
  return (context) => (root) => {
    if (!ts.isSourceFile(root)) return root;
    const visit = (parent: ts.Node, isImportType: boolean): ts.Node =>
      ts.visitEachChild(
        parent,
        (node) => {
          if (!ts.isStringLiteralLike(node))
            return visit(node, ts.isImportTypeNode(parent) && parent.argument === node);
          const specifier = isImportType || isSpecifierOf(parent, node) ? replace(root.fileName, node.text) : undefined;
          return specifier === undefined ? node : ts.setTextRange(context.factory.createStringLiteral(specifier), node);
        },
        context,
      );
    return visit(root, false) as Root;
  };
}
