// What is done by hand with the characteristic equation of an equilibrium: P and Q, the Routh–Hurwitz test at zero
// delay, and the first critical delay.
import { eigenvalues } from "../engine/eigenvalues.js";
import { type AutonomousForm, autonomousForm } from "../model/autonomous.js";
import { type Model, parameterValues } from "../model/model.js";
import { chooseDelay, coefficientsDependOnDelay, type DelayParameter, parametersIn } from "./delay-parameter.js";
import { DelayScanner } from "./delay-scan.js";
import type { Equilibrium, EquilibriumFinder } from "./equilibria.js";
import { type Crossing, crossingFrequencies, type Frequencies, firstCrossing } from "./exact/crossings.js";
import { coefficientsOf, onTwins, type QuasiPolynomial, quasiPolynomial } from "./exact/quasi-polynomial.js";
import { type RouthHurwitz, routhHurwitz } from "./exact/routh-hurwitz.js";
import { type Jacobians, jacobians } from "./jacobians.js";

/** Exact polynomials cost the fourth power of the number of states, and a search some hundreds of root counts. */
export const DELAY_ANALYSIS_LIMITS = { states: 20, searchedStates: 8, searchedDelays: 8 } as const;

/** The characteristic equation is P(λ) + Q(λ)e^(−λτ) = 0. Coefficients run from the highest power down. */
export interface Characteristic {
  readonly p: readonly number[];
  readonly q: readonly number[];
}

export interface CriticalDelay {
  /** The parameter that was varied; null if it was the model's one delay, which is not a parameter. */
  readonly parameter: string | null;
  readonly verdict: "crossing" | "stable-for-all-delays" | "unstable-for-all-delays" | "none-in-range";
  /** The first value at which a root crosses the imaginary axis. */
  readonly value: number | null;
  /** 0 for a real root. */
  readonly frequency: number | null;
  readonly direction: "destabilizing" | "stabilizing" | null;
  /** Re dλ/dτ there. */
  readonly speed: number | null;
  /** At delay 0, or at the start of `searched`. */
  readonly unstableAtStart: boolean;
  /** The range of a numerical search; null where the answer is exact, and holds for all delays. */
  readonly searched: readonly [number, number] | null;
}

export interface DelayFindings {
  readonly characteristic: Characteristic | null;
  readonly routhHurwitz: RouthHurwitz | null;
  readonly criticalDelay: CriticalDelay | null;
}

export interface DelayOptions {
  /** The parameter whose critical value is sought. Default: the model's only delay. */
  readonly delay?: string;
  /** The end of a numerical search. Default: 20 times the delay or the equilibrium's time scale, whichever is longer. */
  readonly maxDelay?: number;
}

export class DelayAnalysis {
  /** Says, once each, why a finding is missing. */
  readonly notes = new Set<string>();
  private readonly form: AutonomousForm;
  private readonly delay: DelayParameter | string;
  private readonly jacobians?: ReturnType<typeof jacobians>;
  private scanner?: DelayScanner;

  constructor(
    private readonly model: Model,
    private readonly equilibria: EquilibriumFinder,
    private readonly options: DelayOptions,
  ) {
    this.form = autonomousForm(model, 2);
    this.delay = chooseDelay(model, this.form, options.delay);
    if (model.states.length <= DELAY_ANALYSIS_LIMITS.states) this.jacobians = jacobians(model, this.form);
  }

  of(equilibrium: Equilibrium): DelayFindings {
    const { form } = this;
    const linear = this.jacobians?.(parameterValues(this.model), equilibrium.state);
    const single = form.delays.length === 1 && !form.hasQuadrature;
    const exact = linear && single ? quasiPolynomial(linear.present, linear.delayed) : undefined;
    const atZero = this.atZeroDelay(equilibrium, linear);
    return {
      characteristic: this.characteristic(exact, single),
      routhHurwitz: atZero,
      criticalDelay: this.criticalDelay(equilibrium, linear, exact, atZero),
    };
  }

  private missing(what: string, why: string): null {
    this.notes.add(`No ${what}: ${why}.`);
    return null;
  }

  private characteristic(exact: QuasiPolynomial | undefined, single: boolean): Characteristic | null {
    if (exact && exact.terms[0].length <= 2) {
      const [p, q] = [0, 1].map((k) =>
        coefficientsOf(
          onTwins(exact.terms, (terms) => terms[k] ?? [0n]),
          exact.shift,
        ),
      );
      return { p, q };
    }
    const what = "polynomials P and Q";
    if (this.form.delays.length === 0) return this.missing(what, "the model has no delay");
    if (!single) return this.missing(what, "the model has several delays, or a distributed one");
    return this.missing(what, this.jacobians ? "the determinant is not linear in e^(−λτ)" : TOO_LARGE);
  }

  /** Where the coefficients depend on the delay, they and the equilibrium are taken at delay 0 too. */
  private atZeroDelay({ state, kind }: Equilibrium, linear: Jacobians | undefined): RouthHurwitz | null {
    const what = "Routh–Hurwitz test";
    if (!this.jacobians) return this.missing(what, TOO_LARGE);
    if (this.form.hasQuadrature) return this.missing(what, "a distributed delay has no single value to set to 0");
    if (linear && !coefficientsDependOnDelay(this.form)) return routhHurwitz(linear.total);
    const parameters = parameterValues(this.model);
    for (const index of parametersIn(this.form.delays)) parameters[index] = 0;
    const moved = this.equilibria.refine(parameters, state);
    const same = moved?.kind === kind ? moved : this.onlyOfKind(kind, parameters);
    const there = same && this.jacobians(parameters, same.state);
    return there ? routhHurwitz(there.total) : this.missing(what, "the equilibrium was not found at zero delay");
  }

  private onlyOfKind(kind: Equilibrium["kind"], parameters: Float64Array): Equilibrium | undefined {
    const ofKind = this.equilibria.all(parameters).filter((item) => item.kind === kind);
    return ofKind.length === 1 ? ofKind[0] : undefined;
  }

  private criticalDelay(
    equilibrium: Equilibrium,
    linear: Jacobians | undefined,
    exact: QuasiPolynomial | undefined,
    atZero: RouthHurwitz | null,
  ): CriticalDelay | null {
    const { delay, options } = this;
    if (typeof delay === "string") return this.missing("critical delay", delay);
    const frequencies = delay.pure && exact ? crossingFrequencies(exact) : undefined;
    const proven = exact && frequencies && atZero && exactFinding(delay, exact, frequencies, atZero);
    if (proven) return proven;
    // Counts are quick where the determinant is a short polynomial.
    const { searchedStates, searchedDelays } = DELAY_ANALYSIS_LIMITS;
    const quick = exact || (this.model.states.length <= searchedStates && this.form.delays.length <= searchedDelays);
    if (!quick && options.delay === undefined && options.maxDelay === undefined) {
      return this.missing("critical delay", "the search is slow in a model this large; give --max-delay to ask for it");
    }
    // A root of frequency ω that ever crosses does so within one period.
    const [slowest] = frequencies?.values ?? [];
    const usual = slowest ? roundUp((2 * Math.PI) / slowest) : usualRange(delay, linear);
    return this.search(delay, equilibrium, options.maxDelay ?? usual);
  }

  private search(delay: DelayParameter, equilibrium: Equilibrium, longest: number): CriticalDelay | null {
    this.scanner ??= new DelayScanner(delay);
    const scan = this.scanner.scan(equilibrium, longest);
    if (!scan) return this.missing("critical delay", "the equilibrium could not be followed along the delay");
    if (!scan.crossing && scan.searched[1] < longest) {
      const where = `A search for the critical delay stopped at ${Number(scan.searched[1].toPrecision(5))}`;
      this.notes.add(`${where}: beyond it that equilibrium ends, or its roots could not be verified.`);
    }
    return finding(delay, scan.crossing, scan.unstableRoots > 0, scan.searched);
  }
}

const TOO_LARGE = `the model has more than ${DELAY_ANALYSIS_LIMITS.states} states`;

/** Undefined where the polynomials alone do not settle the matter. */
function exactFinding(
  delay: DelayParameter,
  exact: QuasiPolynomial,
  { values, simple }: Frequencies,
  atZero: RouthHurwitz,
): CriticalDelay | undefined {
  if (atZero.verdict === "marginal") return undefined;
  const unstable = atZero.verdict === "unstable";
  const complete = values.length === 0 || (simple && exact.terms[0].length === 2);
  const crossings = complete ? values.map((frequency) => firstCrossing(exact, frequency)) : [];
  const found = finding(delay, crossings.sort((a, b) => a.delay - b.delay)[0], unstable, null);
  // A negative constant term means a positive real root, whatever the delay.
  const hasRealRoot = (atZero.coefficients.at(-1) as number) < 0;
  if (hasRealRoot || (unstable && complete && crossings.every(({ speed }) => speed > 0))) {
    return { ...found, verdict: "unstable-for-all-delays" };
  }
  if (!complete) return undefined;
  return crossings.length > 0 ? found : { ...found, verdict: "stable-for-all-delays" };
}

function finding(
  { name }: DelayParameter,
  crossing: Crossing | undefined,
  unstableAtStart: boolean,
  searched: CriticalDelay["searched"],
): CriticalDelay {
  return {
    parameter: name,
    verdict: crossing ? "crossing" : "none-in-range",
    value: crossing?.delay ?? null,
    frequency: crossing?.frequency ?? null,
    direction: crossing ? (crossing.speed > 0 ? "destabilizing" : "stabilizing") : null,
    speed: crossing?.speed ?? null,
    unstableAtStart,
    searched,
  };
}

/** The time scale comes from the middle eigenvalue, which neither a stiff state nor a sluggish one distorts. */
function usualRange({ model, index }: DelayParameter, linear: Jacobians | undefined): number {
  const spectrum = (linear && eigenvalues(linear.total)) ?? [];
  const rates = spectrum.map(({ re, im }) => Math.hypot(re, im)).sort((a, b) => b - a);
  const moving = rates.filter((rate) => rate > 1e-12 * rates[0]);
  const timeScale = moving.length > 0 ? 1 / moving[Math.floor(moving.length / 2)] : 0;
  return roundUp(20 * (Math.max(model.parameters[index].value, timeScale) || 1));
}

/** To one significant digit. */
export function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((Math.ceil(value / power - 1e-9) * power).toPrecision(1));
}
