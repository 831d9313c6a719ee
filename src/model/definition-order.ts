import { ModelError } from "./errors.js";
import { canonical } from "./names.js";
import type { Binding, Syntax } from "./syntax.js";

export function namesIn(syntax: Syntax): string[] {
  const own = "name" in syntax ? [canonical(syntax.name)] : [];
  return "args" in syntax ? [...own, ...syntax.args.flatMap(namesIn)] : own;
}

/** Orders bindings so that each follows those that it uses, and refuses a circle. */
export function inDependencyOrder(bindings: readonly Binding[]): Binding[] {
  const byName = new Map(bindings.map((binding) => [canonical(binding.name), binding]));
  const ordered = new Set<Binding>();
  const open = new Set<Binding>();
  const stack = bindings.toReversed();
  while (stack.length > 0) {
    const binding = stack[stack.length - 1];
    if (open.delete(binding) || ordered.has(binding)) {
      ordered.add(binding);
      stack.pop();
      continue;
    }
    open.add(binding);
    for (const used of namesIn(binding.value).flatMap((name) => byName.get(name) ?? [])) {
      if (open.has(used)) {
        const route = used === binding ? "" : `, through "${binding.name}"`;
        throw new ModelError(`"${used.name}" is defined in terms of itself${route}`, used.place);
      }
      stack.push(used);
    }
  }
  return [...ordered];
}
