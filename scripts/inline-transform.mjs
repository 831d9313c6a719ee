// Lets a doc comment that ends in `@inline` stand for AssemblyScript's decorator. A decorator on a function is not
// TypeScript, so the linter and editors could not read the core otherwise.
import { Node, NodeKind } from "assemblyscript";
import { Transform } from "assemblyscript/transform";

const TAGGED = /@inline\s*\*\/\s*(export\s+)?$/;

export default class InlineTaggedFunctions extends Transform {
  afterParse(parser) {
    for (const source of parser.sources.filter((file) => !file.isLibrary)) {
      for (const statement of source.statements) {
        const { start } = statement.range;
        if (statement.kind !== NodeKind.FunctionDeclaration) continue;
        if (!TAGGED.test(source.text.slice(Math.max(0, start - 40), start))) continue;
        const name = Node.createIdentifierExpression("inline", statement.range);
        statement.decorators = [Node.createDecorator(name, null, statement.range)];
      }
    }
  }
}
