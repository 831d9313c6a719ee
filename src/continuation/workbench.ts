import { EquilibriumFinder, FAMILY_MESSAGE } from "../analysis/equilibria.js";
import { RootFinder } from "../analysis/roots.js";
import { ContinuationProgram } from "../codegen/continuation.js";
import { DenseSolver } from "../engine/dense-solver.js";
import { RestDerivatives } from "../engine/rest-derivatives.js";
import { type AutonomousForm, autonomousForm } from "../model/autonomous.js";
import { evaluate } from "../model/evaluate.js";
import { type Model, parameterValues } from "../model/model.js";
import { anchored, conservedTotals } from "./conservation.js";
import { type Range, withFree } from "./ranges.js";
import { type SwitchTest, switchTest } from "./switches.js";
import type { ContinuationWarning } from "./types.js";

export type Near = Readonly<Record<string, number>>;

/** The compiled solvers of one model, with one number of quadrature nodes. */
export class Workbench {
  readonly form: AutonomousForm;
  readonly equilibria: EquilibriumFinder;
  readonly roots: RootFinder;
  readonly solver = new DenseSolver();
  readonly parameters: Float64Array;
  /** The size of each state's start value, for want of a better idea of its size. */
  readonly startSizes: Float64Array;
  /** The rate at which each conserved total is drawn back to its start value. */
  readonly anchorRates: readonly number[];
  readonly isAtSwitch: SwitchTest | undefined;
  private readonly followedInFamily: boolean;
  private readonly anchoredModel: Model;
  private readonly compiled = new Map<string, RestDerivatives>();

  /** `ranges` are all that will be varied. */
  constructor(
    readonly model: Model,
    private readonly ranges: readonly Range[],
    nodes: number,
    readonly near?: Near,
  ) {
    this.parameters = parameterValues(model);
    const starts = evaluate(
      model.states.map(({ init }) => init),
      { parameters: this.parameters, time: 0 },
    ).map(Math.abs);
    const largest = Math.max(...starts.filter(Number.isFinite), 0) || 1;
    this.startSizes = Float64Array.from(starts, (size) => (size > 0 && size <= largest ? size : largest));
    this.equilibria = new EquilibriumFinder(model, { near, nodes });
    const followed = this.equilibria.followed();
    this.followedInFamily = followed?.isolated === false;
    const inFamily = followed?.isolated !== true;
    const anchors = inFamily ? conservedTotals(model, autonomousForm(model, nodes), ranges, this.startSizes) : [];
    this.anchoredModel = anchored(model, anchors);
    this.anchorRates = anchors.map(({ rate }) => rate);
    this.form = autonomousForm(this.anchoredModel, nodes);
    this.roots = new RootFinder(this.anchoredModel, { nodes });
    this.isAtSwitch = switchTest(this.form);
  }

  /** Only a family that holding the conserved totals does not remove is worth a warning. */
  familyWarnings(): ContinuationWarning[] {
    if (!this.followedInFamily) return [];
    // At a round value, which may be a threshold, an equilibrium can pass for one of a family.
    const inside = this.ranges.map(({ low, high }) => low + Math.SQRT1_2 * (high - low));
    const finder = new EquilibriumFinder(this.anchoredModel, { near: this.near, nodes: 8 });
    const followed = finder.followed(withFree(this.parameters, this.ranges, inside));
    return followed?.isolated === false ? [{ code: "family", message: FAMILY_MESSAGE }] : [];
  }

  derivativesIn(ranges: readonly Range[]): RestDerivatives {
    const free = ranges.map(({ index }) => index);
    const known = this.compiled.get(String(free));
    const derivatives = known ?? new RestDerivatives(new ContinuationProgram(this.form, this.parameters.length, free));
    this.compiled.set(String(free), derivatives);
    return derivatives;
  }
}
