import { didYouMean, InputError } from "./errors.js";
import type { Model } from "./model.js";

/** One spelling for names that only look different: z₁ and z1, the micro sign and μ, a paper's italic 𝛽 and β. */
export function canonical(name: string): string {
  return name.normalize("NFKC");
}

const GREEK_LETTERS = "αβγδεζηθικλμνξοπρστυφχψω";
const GREEK_NAMES =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi psi omega";

function spelledOut(name: string): string {
  return canonical(name).replace(/\p{Script=Greek}/gu, (letter) => {
    const spelled = GREEK_NAMES.split(" ")[GREEK_LETTERS.indexOf(letter.toLowerCase())] ?? letter;
    return letter === letter.toLowerCase() ? spelled : spelled[0].toUpperCase() + spelled.slice(1);
  });
}

/** The position of a name that a user typed, or -1. `tau` finds `τ` where the model has no `tau`. */
export function findName(names: readonly string[], wanted: string): number {
  const find = (spell: (name: string) => string): number => names.map(spell).indexOf(spell(wanted));
  const exact = find(canonical);
  return exact >= 0 ? exact : find(spelledOut);
}

export function suggestName(wanted: string, names: readonly string[]): string {
  const found = findName(names, wanted);
  return found >= 0 ? `; did you mean "${names[found]}"?` : didYouMean(wanted, names);
}

const LISTED_NAMES = 30;

export function requireName(names: readonly string[], wanted: string, role: string, modelName: string): number {
  const index = findName(names, wanted);
  if (index >= 0) return index;
  const listed = names.slice(0, LISTED_NAMES).join(", ") + (names.length > LISTED_NAMES ? ", …" : "");
  const help = didYouMean(wanted, names) || (names.length > 0 ? `; it has ${listed}` : "");
  throw new InputError(`${modelName} has no ${role} "${wanted}"${help}`);
}

export const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);

export function stateIndex(model: Model, name: string): number {
  return requireName(namesOf(model.states), name, "state", model.name);
}

export function parameterIndex(model: Model, name: string): number {
  const computed = namesOf(model.definitions.filter(({ kind }) => kind === "parameter"));
  if (findName(namesOf(model.parameters), name) < 0 && findName(computed, name) >= 0) {
    throw new InputError(
      `the parameter "${name}" is computed from others or follows a table; to vary it, first set it to a number`,
    );
  }
  return requireName(namesOf(model.parameters), name, "parameter", model.name);
}
