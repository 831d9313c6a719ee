// The rarer elementary functions, a lane at a time.
import { first, pair, second } from "./vector";

export function expm1Vector(x: v128): v128 {
  return pair(Math.expm1(first(x)), Math.expm1(second(x)));
}

export function log1pVector(x: v128): v128 {
  return pair(Math.log1p(first(x)), Math.log1p(second(x)));
}

export function sinVector(x: v128): v128 {
  return pair(Math.sin(first(x)), Math.sin(second(x)));
}

export function cosVector(x: v128): v128 {
  return pair(Math.cos(first(x)), Math.cos(second(x)));
}

export function tanVector(x: v128): v128 {
  return pair(Math.tan(first(x)), Math.tan(second(x)));
}

export function asinVector(x: v128): v128 {
  return pair(Math.asin(first(x)), Math.asin(second(x)));
}

export function acosVector(x: v128): v128 {
  return pair(Math.acos(first(x)), Math.acos(second(x)));
}

export function atanVector(x: v128): v128 {
  return pair(Math.atan(first(x)), Math.atan(second(x)));
}

export function sinhVector(x: v128): v128 {
  return pair(Math.sinh(first(x)), Math.sinh(second(x)));
}

export function coshVector(x: v128): v128 {
  return pair(Math.cosh(first(x)), Math.cosh(second(x)));
}

export function tanhVector(x: v128): v128 {
  return pair(Math.tanh(first(x)), Math.tanh(second(x)));
}
