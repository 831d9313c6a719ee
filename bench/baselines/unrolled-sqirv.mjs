// The generic solver unrolled for the one model sqirv, with every number in a local variable: about the best that
// plain JavaScript can do.

const RING = 256;
const STRIDE = 13;
const MOST_TRIALS = 1e7;
const ring = new Float64Array(RING * STRIDE);

/** The final I. */
export function unrolledSqirv(init, tau, until, rtol, atol) {
  let S = init[0];
  let Q = init[1];
  let I = init[2];
  let R = init[3];
  let V = init[4];
  ring.fill(0, 0, STRIDE);
  ring[3] = S;
  ring[8] = I;
  let incidence = 0.1543 * S * I;
  let dS1 = 5 - (0.087 + 0.0104) * S - incidence + 0.2301 * Q + 0.0266 * R + 0.0096 * V;
  let dQ1 = 0.6707 * I - (0.087 + 0.2301 + 0.058) * Q - 0.2206 * Q * V;
  let dI1 = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * I;
  let dR1 = 0.1723 * I + 0.058 * Q - (0.087 + 0.0266 + 0.0255) * R;
  let dV1 = 0.0255 * R + 0.0104 * S - (0.087 + 0.0096) * V + 0.2206 * Q * V;
  let t = 0;
  let wanted = 0.01;
  let lastLog = -18.4;
  let head = 1;
  let cursor = 0;
  let passed = 0;
  let rejected = false;
  for (let trial = 0; t < until; trial++) {
    if (trial > MOST_TRIALS || head - cursor >= RING) throw new Error("the baseline gave up");
    const stop = passed < 4 ? (passed + 1) * tau : until;
    const h = Math.min(wanted, tau, stop - t);
    let c = cursor;
    let at = (c & (RING - 1)) * STRIDE;

    let yS = S + h * ((1 / 5) * dS1);
    let yQ = Q + h * ((1 / 5) * dQ1);
    let yI = I + h * ((1 / 5) * dI1);
    let yR = R + h * ((1 / 5) * dR1);
    let yV = V + h * ((1 / 5) * dV1);
    let s = t - tau + (1 / 5) * h;
    while (s - 1e-12 > ring[at + 1]) at = (++c & (RING - 1)) * STRIDE;
    let x = (s - ring[at]) * ring[at + 2];
    incidence =
      0.1543 * (ring[at + 3] + x * (ring[at + 4] + x * (ring[at + 5] + x * (ring[at + 6] + x * ring[at + 7]))));
    incidence *= ring[at + 8] + x * (ring[at + 9] + x * (ring[at + 10] + x * (ring[at + 11] + x * ring[at + 12])));
    const dS2 = 5 - (0.087 + 0.0104) * yS - incidence + 0.2301 * yQ + 0.0266 * yR + 0.0096 * yV;
    const dQ2 = 0.6707 * yI - (0.087 + 0.2301 + 0.058) * yQ - 0.2206 * yQ * yV;
    const dI2 = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * yI;
    const dR2 = 0.1723 * yI + 0.058 * yQ - (0.087 + 0.0266 + 0.0255) * yR;
    const dV2 = 0.0255 * yR + 0.0104 * yS - (0.087 + 0.0096) * yV + 0.2206 * yQ * yV;

    yS = S + h * ((3 / 40) * dS1 + (9 / 40) * dS2);
    yQ = Q + h * ((3 / 40) * dQ1 + (9 / 40) * dQ2);
    yI = I + h * ((3 / 40) * dI1 + (9 / 40) * dI2);
    yR = R + h * ((3 / 40) * dR1 + (9 / 40) * dR2);
    yV = V + h * ((3 / 40) * dV1 + (9 / 40) * dV2);
    s = t - tau + (3 / 10) * h;
    while (s - 1e-12 > ring[at + 1]) at = (++c & (RING - 1)) * STRIDE;
    x = (s - ring[at]) * ring[at + 2];
    incidence =
      0.1543 * (ring[at + 3] + x * (ring[at + 4] + x * (ring[at + 5] + x * (ring[at + 6] + x * ring[at + 7]))));
    incidence *= ring[at + 8] + x * (ring[at + 9] + x * (ring[at + 10] + x * (ring[at + 11] + x * ring[at + 12])));
    const dS3 = 5 - (0.087 + 0.0104) * yS - incidence + 0.2301 * yQ + 0.0266 * yR + 0.0096 * yV;
    const dQ3 = 0.6707 * yI - (0.087 + 0.2301 + 0.058) * yQ - 0.2206 * yQ * yV;
    const dI3 = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * yI;
    const dR3 = 0.1723 * yI + 0.058 * yQ - (0.087 + 0.0266 + 0.0255) * yR;
    const dV3 = 0.0255 * yR + 0.0104 * yS - (0.087 + 0.0096) * yV + 0.2206 * yQ * yV;

    yS = S + h * ((44 / 45) * dS1 - (56 / 15) * dS2 + (32 / 9) * dS3);
    yQ = Q + h * ((44 / 45) * dQ1 - (56 / 15) * dQ2 + (32 / 9) * dQ3);
    yI = I + h * ((44 / 45) * dI1 - (56 / 15) * dI2 + (32 / 9) * dI3);
    yR = R + h * ((44 / 45) * dR1 - (56 / 15) * dR2 + (32 / 9) * dR3);
    yV = V + h * ((44 / 45) * dV1 - (56 / 15) * dV2 + (32 / 9) * dV3);
    s = t - tau + (4 / 5) * h;
    while (s - 1e-12 > ring[at + 1]) at = (++c & (RING - 1)) * STRIDE;
    x = (s - ring[at]) * ring[at + 2];
    incidence =
      0.1543 * (ring[at + 3] + x * (ring[at + 4] + x * (ring[at + 5] + x * (ring[at + 6] + x * ring[at + 7]))));
    incidence *= ring[at + 8] + x * (ring[at + 9] + x * (ring[at + 10] + x * (ring[at + 11] + x * ring[at + 12])));
    const dS4 = 5 - (0.087 + 0.0104) * yS - incidence + 0.2301 * yQ + 0.0266 * yR + 0.0096 * yV;
    const dQ4 = 0.6707 * yI - (0.087 + 0.2301 + 0.058) * yQ - 0.2206 * yQ * yV;
    const dI4 = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * yI;
    const dR4 = 0.1723 * yI + 0.058 * yQ - (0.087 + 0.0266 + 0.0255) * yR;
    const dV4 = 0.0255 * yR + 0.0104 * yS - (0.087 + 0.0096) * yV + 0.2206 * yQ * yV;

    yS = S + h * ((19372 / 6561) * dS1 - (25360 / 2187) * dS2 + (64448 / 6561) * dS3 - (212 / 729) * dS4);
    yQ = Q + h * ((19372 / 6561) * dQ1 - (25360 / 2187) * dQ2 + (64448 / 6561) * dQ3 - (212 / 729) * dQ4);
    yI = I + h * ((19372 / 6561) * dI1 - (25360 / 2187) * dI2 + (64448 / 6561) * dI3 - (212 / 729) * dI4);
    yR = R + h * ((19372 / 6561) * dR1 - (25360 / 2187) * dR2 + (64448 / 6561) * dR3 - (212 / 729) * dR4);
    yV = V + h * ((19372 / 6561) * dV1 - (25360 / 2187) * dV2 + (64448 / 6561) * dV3 - (212 / 729) * dV4);
    s = t - tau + (8 / 9) * h;
    while (s - 1e-12 > ring[at + 1]) at = (++c & (RING - 1)) * STRIDE;
    x = (s - ring[at]) * ring[at + 2];
    incidence =
      0.1543 * (ring[at + 3] + x * (ring[at + 4] + x * (ring[at + 5] + x * (ring[at + 6] + x * ring[at + 7]))));
    incidence *= ring[at + 8] + x * (ring[at + 9] + x * (ring[at + 10] + x * (ring[at + 11] + x * ring[at + 12])));
    const dS5 = 5 - (0.087 + 0.0104) * yS - incidence + 0.2301 * yQ + 0.0266 * yR + 0.0096 * yV;
    const dQ5 = 0.6707 * yI - (0.087 + 0.2301 + 0.058) * yQ - 0.2206 * yQ * yV;
    const dI5 = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * yI;
    const dR5 = 0.1723 * yI + 0.058 * yQ - (0.087 + 0.0266 + 0.0255) * yR;
    const dV5 = 0.0255 * yR + 0.0104 * yS - (0.087 + 0.0096) * yV + 0.2206 * yQ * yV;

    yS =
      S + h * ((9017 / 3168) * dS1 - (355 / 33) * dS2 + (46732 / 5247) * dS3 + (49 / 176) * dS4 - (5103 / 18656) * dS5);
    yQ =
      Q + h * ((9017 / 3168) * dQ1 - (355 / 33) * dQ2 + (46732 / 5247) * dQ3 + (49 / 176) * dQ4 - (5103 / 18656) * dQ5);
    yI =
      I + h * ((9017 / 3168) * dI1 - (355 / 33) * dI2 + (46732 / 5247) * dI3 + (49 / 176) * dI4 - (5103 / 18656) * dI5);
    yR =
      R + h * ((9017 / 3168) * dR1 - (355 / 33) * dR2 + (46732 / 5247) * dR3 + (49 / 176) * dR4 - (5103 / 18656) * dR5);
    yV =
      V + h * ((9017 / 3168) * dV1 - (355 / 33) * dV2 + (46732 / 5247) * dV3 + (49 / 176) * dV4 - (5103 / 18656) * dV5);
    s = t - tau + h;
    while (s - 1e-12 > ring[at + 1]) at = (++c & (RING - 1)) * STRIDE;
    x = (s - ring[at]) * ring[at + 2];
    incidence =
      0.1543 * (ring[at + 3] + x * (ring[at + 4] + x * (ring[at + 5] + x * (ring[at + 6] + x * ring[at + 7]))));
    incidence *= ring[at + 8] + x * (ring[at + 9] + x * (ring[at + 10] + x * (ring[at + 11] + x * ring[at + 12])));
    const dS6 = 5 - (0.087 + 0.0104) * yS - incidence + 0.2301 * yQ + 0.0266 * yR + 0.0096 * yV;
    const dQ6 = 0.6707 * yI - (0.087 + 0.2301 + 0.058) * yQ - 0.2206 * yQ * yV;
    const dI6 = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * yI;
    const dR6 = 0.1723 * yI + 0.058 * yQ - (0.087 + 0.0266 + 0.0255) * yR;
    const dV6 = 0.0255 * yR + 0.0104 * yS - (0.087 + 0.0096) * yV + 0.2206 * yQ * yV;

    yS = S + h * ((35 / 384) * dS1 + (500 / 1113) * dS3 + (125 / 192) * dS4 - (2187 / 6784) * dS5 + (11 / 84) * dS6);
    yQ = Q + h * ((35 / 384) * dQ1 + (500 / 1113) * dQ3 + (125 / 192) * dQ4 - (2187 / 6784) * dQ5 + (11 / 84) * dQ6);
    yI = I + h * ((35 / 384) * dI1 + (500 / 1113) * dI3 + (125 / 192) * dI4 - (2187 / 6784) * dI5 + (11 / 84) * dI6);
    yR = R + h * ((35 / 384) * dR1 + (500 / 1113) * dR3 + (125 / 192) * dR4 - (2187 / 6784) * dR5 + (11 / 84) * dR6);
    yV = V + h * ((35 / 384) * dV1 + (500 / 1113) * dV3 + (125 / 192) * dV4 - (2187 / 6784) * dV5 + (11 / 84) * dV6);
    const dS7 = 5 - (0.087 + 0.0104) * yS - incidence + 0.2301 * yQ + 0.0266 * yR + 0.0096 * yV;
    const dQ7 = 0.6707 * yI - (0.087 + 0.2301 + 0.058) * yQ - 0.2206 * yQ * yV;
    const dI7 = incidence - (0.087 + 0.6707 + 0.0002 + 0.1723) * yI;
    const dR7 = 0.1723 * yI + 0.058 * yQ - (0.087 + 0.0266 + 0.0255) * yR;
    const dV7 = 0.0255 * yR + 0.0104 * yS - (0.087 + 0.0096) * yV + 0.2206 * yQ * yV;

    const eS =
      ((71 / 57600) * dS1 -
        (71 / 16695) * dS3 +
        (71 / 1920) * dS4 -
        (17253 / 339200) * dS5 +
        (22 / 525) * dS6 -
        (1 / 40) * dS7) /
      (atol + rtol * Math.max(Math.abs(S), Math.abs(yS)));
    const eQ =
      ((71 / 57600) * dQ1 -
        (71 / 16695) * dQ3 +
        (71 / 1920) * dQ4 -
        (17253 / 339200) * dQ5 +
        (22 / 525) * dQ6 -
        (1 / 40) * dQ7) /
      (atol + rtol * Math.max(Math.abs(Q), Math.abs(yQ)));
    const eI =
      ((71 / 57600) * dI1 -
        (71 / 16695) * dI3 +
        (71 / 1920) * dI4 -
        (17253 / 339200) * dI5 +
        (22 / 525) * dI6 -
        (1 / 40) * dI7) /
      (atol + rtol * Math.max(Math.abs(I), Math.abs(yI)));
    const eR =
      ((71 / 57600) * dR1 -
        (71 / 16695) * dR3 +
        (71 / 1920) * dR4 -
        (17253 / 339200) * dR5 +
        (22 / 525) * dR6 -
        (1 / 40) * dR7) /
      (atol + rtol * Math.max(Math.abs(R), Math.abs(yR)));
    const eV =
      ((71 / 57600) * dV1 -
        (71 / 16695) * dV3 +
        (71 / 1920) * dV4 -
        (17253 / 339200) * dV5 +
        (22 / 525) * dV6 -
        (1 / 40) * dV7) /
      (atol + rtol * Math.max(Math.abs(V), Math.abs(yV)));
    const error = (h * h * (eS * eS + eQ * eQ + eI * eI + eR * eR + eV * eV)) / 5;
    const logError = Math.log(error);
    wanted = h * Math.max(0.2, Math.min(rejected ? 1 : 10, 0.9 * Math.exp(0.02 * lastLog - 0.085 * logError)));
    rejected = !(error <= 1);
    if (rejected) continue;
    lastLog = Math.max(logError, -18.4);

    at = (head++ & (RING - 1)) * STRIDE;
    ring[at] = t;
    ring[at + 1] = t + h;
    ring[at + 2] = 1 / h;
    const bumpS =
      h *
      ((-12715105075 / 11282082432) * dS1 +
        (87487479700 / 32700410799) * dS3 -
        (10690763975 / 1880347072) * dS4 +
        (701980252875 / 199316789632) * dS5 -
        (1453857185 / 822651844) * dS6 +
        (69997945 / 29380423) * dS7);
    const twistS = 2 * (yS - S) - h * (dS1 + dS7);
    ring[at + 3] = S;
    ring[at + 4] = h * dS1;
    ring[at + 5] = yS - S - h * dS1 + twistS + bumpS;
    ring[at + 6] = -twistS - 2 * bumpS;
    ring[at + 7] = bumpS;
    const bumpI =
      h *
      ((-12715105075 / 11282082432) * dI1 +
        (87487479700 / 32700410799) * dI3 -
        (10690763975 / 1880347072) * dI4 +
        (701980252875 / 199316789632) * dI5 -
        (1453857185 / 822651844) * dI6 +
        (69997945 / 29380423) * dI7);
    const twistI = 2 * (yI - I) - h * (dI1 + dI7);
    ring[at + 8] = I;
    ring[at + 9] = h * dI1;
    ring[at + 10] = yI - I - h * dI1 + twistI + bumpI;
    ring[at + 11] = -twistI - 2 * bumpI;
    ring[at + 12] = bumpI;
    if (h === stop - t) passed++;
    t = h === stop - t ? stop : t + h;
    cursor = c;
    S = yS;
    dS1 = dS7;
    Q = yQ;
    dQ1 = dQ7;
    I = yI;
    dI1 = dI7;
    R = yR;
    dR1 = dR7;
    V = yV;
    dV1 = dV7;
  }
  return I;
}
