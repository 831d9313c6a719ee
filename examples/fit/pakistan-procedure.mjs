// The nine parameters that Faizan and Ali (2025) fit in seiqr. The bounds and the dates are this project's choice.

export const FREE = {
  beta: [1e-11, 1e-5],
  nu: [1e-5, 0.1],
  tau: [1, 14],
  q: [0.01, 1],
  gamma: [0.01, 1],
  gamma_q: [0.01, 1],
  delta: [0.01, 1],
  alpha1: [1e-5, 0.05],
  alpha2: [1e-5, 0.05],
};

export const COLUMN = "cumulative_confirmed";

/** The trough between the first two waves. */
export const END_OF_FIRST_WAVE = "2020-08-31";

/** Roughly where the daily cases turn, and one date within the first rise, where their growth slows. */
export const CHANGES = [
  ...["2020-04-01", "2020-06-10", "2020-08-25", "2020-11-25", "2021-02-10", "2021-04-10"],
  ...["2021-06-20", "2021-08-01", "2021-12-15", "2022-01-20", "2022-05-15"],
];
