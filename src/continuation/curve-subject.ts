// Curves of Hopf, fold and threshold points in two parameters, and their points of codimension two.

import { dot } from "../model/vectors.js";
import type { Crossing, Mode } from "./crossings.js";
import type { Arc } from "./curve.js";
import { type Located, locateCrossing } from "./follow.js";
import { type NormalForm, normalForm } from "./normal-form.js";
import { type RestStation, RestSubject } from "./rest-subject.js";
import type { Frame, RestSystem } from "./rest-system.js";
import { crossingForm } from "./threshold.js";
import type { BranchEnd, PointDetails, PointType, Solution } from "./types.js";

type Found = Located<RestSystem> | undefined;

const DESCRIPTIONS = {
  "generalized-hopf": "Generalized Hopf point: l1 is zero, and the Hopf points turn from supercritical to subcritical.",
  "double-hopf": "Double Hopf point: two pairs of roots are on the imaginary axis.",
  "zero-hopf": "Zero-Hopf point: a zero root and a pair of roots are on the imaginary axis.",
  "bogdanov-takens": "Bogdanov–Takens point: zero is a double root.",
  cusp: "Cusp: two curves of folds meet.",
  "change-of-direction": "The threshold turns from forward to backward: the crossing branch changes sides.",
} as const satisfies Partial<Record<PointType, string>>;

/** A Hopf curve has ended when its parameters move this little for each relative fall of its frequency. */
const STANDSTILL = 1e-5;

export class CurveSubject extends RestSubject {
  private readonly forms = new WeakMap<Float64Array, NormalForm | undefined>();

  override recentre(station: RestStation): RestStation | BranchEnd {
    const { system, z, tangent } = station;
    if (system.condition === "threshold" && crossingForm(system, z)?.exact === false) {
      return { reason: "stalled", message: "the two branches of equilibria no longer cross beyond it" };
    }
    const speeds = tangent.map((speed, i) => speed / system.units[i]);
    if (Math.hypot(...system.freeOf(speeds)) < -STANDSTILL * system.frequencyOf(speeds)) {
      return { reason: "zero-frequency", message: "its frequency falls to zero" };
    }
    return super.recentre(station);
  }

  /** Leaves out the roots that are critical all along the curve. */
  override modes(system: RestSystem, z: Float64Array): Mode[] | undefined {
    const modes = super.modes(system, z);
    const omega = system.frequencyOf(z);
    const distance = ({ growth, frequency }: Mode): number => Math.hypot(growth, frequency - omega);
    const critical = modes?.toSorted((a, b) => distance(a) - distance(b)).slice(0, omega === 0 ? 1 : 2);
    return modes?.filter((mode) => !critical?.includes(mode));
  }

  override describe(station: RestStation): Omit<Solution, "unstable"> {
    const omega = station.system.frequencyOf(station.z);
    return omega === 0 ? super.describe(station) : { ...super.describe(station), omega, l1: this.l1(station) };
  }

  locate(arc: Arc<RestSystem>, crossing: Crossing | undefined): Located<RestSystem>[] | undefined {
    const onHopfCurve = arc.start.system.condition === "hopf";
    const throughZero = crossing?.frequency === 0;
    const leaves = !this.isAllowed(arc.end);
    const found: Found[] = [];
    // A Hopf curve that leaves through a threshold is singular there, and the threshold curve has that point.
    if (leaves) found.push(this.exitFrom(arc));
    if (crossing && (onHopfCurve ? !(leaves && throughZero) : !throughZero))
      found.push(this.secondCritical(arc, crossing));
    // l1 changes sign through a pole where a real root crosses.
    if (onHopfCurve) found.push(...(throughZero ? [] : this.generalizedHopf(arc)));
    else found.push(...this.zeroOf(arc, "bogdanov-takens", doubleRootTest), ...this.loseCurvature(arc));
    return found.every((located) => located !== undefined) ? found : undefined;
  }

  /** The threshold is crossed along the normal of its curve. */
  protected override frameAt({ system, tangent }: RestStation): Frame {
    const [[xSpeed, ySpeed], [xUnit, yUnit]] = [system.freeOf(tangent), system.freeOf(system.units)];
    return { ...system.frame, across: [(-ySpeed / yUnit) * xUnit, (xSpeed / xUnit) * yUnit] };
  }

  private secondCritical(arc: Arc<RestSystem>, crossing: Crossing): Found {
    const { station, modes } = locateCrossing(this, arc, crossing) ?? {};
    if (!station || !modes) return undefined;
    const frequencies = [station.system.frequencyOf(station.z), modes[crossing.rank].frequency];
    const [secondOmega, omega] = frequencies.toSorted((a, b) => a - b);
    const details = secondOmega > 0 ? { ...named("double-hopf"), secondOmega } : named("zero-hopf");
    return { station, special: { ...details, omega } };
  }

  private generalizedHopf(arc: Arc<RestSystem>): Found[] {
    if (this.formAt(arc.start)?.degenerate && this.formAt(arc.end)?.degenerate) return [];
    return this.zeroOf(arc, "generalized-hopf", (station) => this.l1(station));
  }

  /** Where the quadratic term of the reduced equation vanishes, unless a symmetry makes it vanish everywhere. */
  private loseCurvature(arc: Arc<RestSystem>): Found[] {
    if (arc.start.system.condition === "fold") return this.zeroOf(arc, "cusp", curvatureTest);
    const symmetric = [arc.start, arc.end].every(({ system, z }) => crossingForm(system, z)?.pitchfork);
    return symmetric ? [] : this.zeroOf(arc, "change-of-direction", curvatureTest);
  }

  private zeroOf(
    arc: Arc<RestSystem>,
    type: keyof typeof DESCRIPTIONS,
    test: (station: RestStation) => number,
  ): Found[] {
    if (!(test(arc.start) * test(arc.end) <= 0)) return [];
    const station = arc.findZero(test);
    const omega = station?.system.frequencyOf(station.z);
    return [station && { station, special: omega ? { ...named(type), omega } : named(type) }];
  }

  private l1(station: RestStation): number {
    const form = this.formAt(station);
    return form ? form.c1.re / form.omega : Number.NaN;
  }

  private formAt({ system, z }: RestStation): NormalForm | undefined {
    if (!this.forms.has(z)) this.forms.set(z, normalForm(this.setting, system.pointAt(z), system.frequencyOf(z)));
    return this.forms.get(z);
  }
}

function named(type: keyof typeof DESCRIPTIONS): PointDetails {
  return { type, description: DESCRIPTIONS[type] };
}

function doubleRootTest({ system, z }: RestStation): number {
  const characteristic = system.characteristicAt(z);
  const vectors = characteristic.nullVectors(system.frame.borders);
  return vectors ? characteristic.slopeBetween(vectors).re : Number.NaN;
}

function curvatureTest({ system, z }: RestStation): number {
  const point = system.pointAt(z);
  const vectors = system.characteristicAt(z, point).nullVectors(system.frame.borders);
  if (!vectors) return Number.NaN;
  const direction = { ...vectors.right, frequency: 0 };
  return dot(vectors.left.re, system.setting.derivatives.multilinear(point, [[direction, direction]])[0].re);
}
