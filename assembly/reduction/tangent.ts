// The largest Lyapunov exponent: the growth rate of a solution of the linearised equation, measured over a whole delay
// (Farmer, Physica D 4, 1982). The host adds that equation to the model as further states.
import { TERMS } from "../history/segment";
import { Lane } from "../integration/lane";
import { program } from "../integration/program";
import { SLOPE, VALUE } from "../integration/rows";
import { Digest } from "./digest";

/** The largest component now or at any step that a look-up can still reach. */
function tangentLength(lane: Lane): f64 {
  let length: f64 = 0;
  for (let i = program.firstTangent; i < program.states; i++) length = max(length, abs(lane.read(VALUE, i)));
  const oldest = lane.time - max(lane.window, lane.longestLookup);
  for (let i = lane.history.end - 1; i >= lane.history.first && lane.segment(i).end > oldest; i--) {
    for (let column = 0; column < program.columns; column++) {
      if (program.columnStates[column] < program.firstTangent) continue;
      length = max(length, abs(lane.segment(i).value(column, max(lane.segment(i).start, oldest))));
    }
  }
  return length;
}

/** Brings the tangent and its past back to length 1. */
export function rescaleTangent(lane: Lane): void {
  const length = tangentLength(lane);
  if (!(length > 0 && length < Infinity)) return;
  const factor = 1 / length;
  lane.tangentLog += Math.log(length);
  lane.tangentScale *= factor;
  for (let i = program.firstTangent; i < program.states; i++) {
    lane.write(VALUE, i, factor * lane.read(VALUE, i));
    lane.write(SLOPE, i, factor * lane.read(SLOPE, i));
    lane.lastSlope[i] *= factor;
  }
  for (let i = lane.history.first; i < lane.history.end; i++) {
    for (let column = 0; column < program.columns; column++) {
      if (program.columnStates[column] < program.firstTangent) continue;
      const terms = lane.segment(i).column(column);
      for (let k: usize = 0; k < usize(TERMS); k++) store<f64>(terms + 16 * k, factor * load<f64>(terms + 16 * k));
    }
  }
}

/** Adds a point to the least-squares line, whose slope ripples less than a difference of two ends would. */
export function noteTangent(lane: Lane, digest: Digest, elapsed: f64): void {
  const logLength = lane.tangentLog + Math.log(tangentLength(lane));
  digest.fitCount++;
  digest.sumTime += elapsed;
  digest.sumLog += logLength;
  digest.sumTimeTime += elapsed * elapsed;
  digest.sumTimeLog += elapsed * logLength;
}

export function lyapunovExponent(digest: Digest): f64 {
  const spread = digest.fitCount * digest.sumTimeTime - digest.sumTime * digest.sumTime;
  return digest.fitCount < 2 ? NaN : (digest.fitCount * digest.sumTimeLog - digest.sumTime * digest.sumLog) / spread;
}
