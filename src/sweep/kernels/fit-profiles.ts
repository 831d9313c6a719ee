// Point 2i is the lower half of the profile of coordinate i, and point 2i + 1 is its upper half.
import { type Experiment, Predictor } from "../../fit/predictor.js";
import { halfProfile, MOST_PROFILE_POINTS, type ProfilePlan } from "../../fit/profile.js";
import { leastSquares } from "../../fit/search.js";
import { complete, sideBySide } from "../../fit/tasks.js";
import type { Kernel } from "../sweep.js";

export interface ProfileJob {
  readonly experiment: Experiment;
  readonly target: Float64Array;
  readonly plan: ProfilePlan;
}

export const PROFILE_COLUMNS = {
  crossing: {},
  positions: { width: MOST_PROFILE_POINTS },
  objectives: { width: MOST_PROFILE_POINTS },
} as const;

export const kernel: Kernel<ProfileJob, typeof PROFILE_COLUMNS> = {
  name: "fit-profiles",
  prepare({ experiment, target, plan }) {
    const { predict } = new Predictor(experiment);
    const problem = leastSquares(experiment, target);
    return ({ start, count }, columns) => {
      const halves = Array.from({ length: count }, (_, i) => ({
        index: (start + i) >> 1,
        isUpper: (start + i) % 2 === 1,
      }));
      const tasks = halves.map(({ index, isUpper }) => halfProfile(plan, problem, index, isUpper ? 1 : -1));
      for (const [i, { points, crossing }] of complete(sideBySide(tasks), predict).entries()) {
        columns.crossing[i] = crossing;
        for (const [k, { point, objective }] of points.entries()) {
          columns.positions[i * MOST_PROFILE_POINTS + k] = point[halves[i].index];
          columns.objectives[i * MOST_PROFILE_POINTS + k] = objective;
        }
      }
    };
  },
};
