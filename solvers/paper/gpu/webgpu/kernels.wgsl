// Algorithm 1 in two kernels per step: move_variables, then score_clauses. Dimension z picks one of the starts.
//
// In a violated clause every literal is false, so |f[c]| is the sum of |tanh x| over its variables. A variable gathers
// these from its clauses, which needs no atomics on floats.

override variable_count: u32;
override clause_count: u32;
override learning_rate: f32;
// Steps use the two halves of `tallies` by turns, so that no thread reads what another writes in the same dispatch.
override parity: u32;

const WORKGROUP_SIZE = 64u;
const BETA1 = 0.9;
const BETA2 = 0.999;
const EPSILON = 1e-8;

struct Variable { x: f32, m: f32, v: f32, best_x: f32, gradient: f32 }

struct Tally {
  cost: atomic<u32>,
  // The best of the points before the current one.
  best_cost: u32,
  // Adam's 1 − β^t.
  correction1: f32,
  correction2: f32,
}

@group(0) @binding(0) var<storage, read> clause_starts: array<u32>;
@group(0) @binding(1) var<storage, read> literals: array<i32>;
// By literal: those of variable v, counted from 0, are at 2v + 2 and 2v + 3.
@group(0) @binding(2) var<storage, read> occurrence_starts: array<u32>;
@group(0) @binding(3) var<storage, read> occurrences: array<u32>;
@group(0) @binding(4) var<storage, read_write> variables: array<Variable>;
// |tanh x|, with the sign bit set where the variable is false.
@group(0) @binding(5) var<storage, read_write> activations: array<u32>;
// |f[c]| for a violated clause, else 0.
@group(0) @binding(6) var<storage, read_write> residuals: array<f32>;
@group(0) @binding(7) var<storage, read_write> tallies: array<Tally>;

// A dispatch has at most 65,535 workgroups per dimension, so the items wrap into rows.
fn item_of(id: vec3u, groups: vec3u) -> u32 {
  return id.y * groups.x * WORKGROUP_SIZE + id.x;
}

// The CPU engine's continued fraction. The built-in tanh may lose all precision near 0, where the search lives.
fn activation_of(x: f32) -> u32 {
  let a = min(abs(x), 6.0);
  let s = a * a;
  let above = (((s + 990.0) * s + 135135.0) * s + 4729725.0) * s + 34459425.0;
  let below = (((45.0 * s + 13860.0) * s + 945945.0) * s + 16216200.0) * s + 34459425.0;
  return bitcast<u32>(a * above / below) | select(0x80000000u, 0u, x > 0.0);
}

fn magnitude_of(activation: u32) -> f32 {
  return bitcast<f32>(activation & 0x7fffffffu);
}

fn gradient_of(variable: u32, start: u32, cost: u32) -> f32 {
  let activation = activations[start * variable_count + variable];
  let is_true = (activation >> 31u) == 0u;
  let false_literal = 2u * variable + select(2u, 3u, is_true);
  var pressure = 0.0;
  for (var at = occurrence_starts[false_literal]; at < occurrence_starts[false_literal + 1u]; at++) {
    pressure += residuals[start * clause_count + occurrences[at]];
  }
  let magnitude = magnitude_of(activation);
  return select(-2.0, 2.0, is_true) * (1.0 - magnitude * magnitude) * pressure / f32(max(cost, 1u));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn activate(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let variable = item_of(id, groups);
  if (variable >= variable_count) { return; }
  let place = id.z * variable_count + variable;
  activations[place] = activation_of(variables[place].x);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn score_clauses(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let clause = item_of(id, groups);
  if (clause >= clause_count) { return; }
  var residual = 0.0;
  var is_violated = true;
  for (var at = clause_starts[clause]; is_violated && at < clause_starts[clause + 1u]; at++) {
    let literal = literals[at];
    let activation = activations[id.z * variable_count + u32(abs(literal)) - 1u];
    is_violated = (literal > 0) == ((activation >> 31u) == 1u);
    residual += magnitude_of(activation);
  }
  residuals[id.z * clause_count + clause] = select(0.0, residual, is_violated);
  if (is_violated) { atomicAdd(&tallies[2u * id.z + parity].cost, 1u); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn move_variables(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let variable = item_of(id, groups);
  if (variable >= variable_count) { return; }
  let now = 2u * id.z + parity;
  let cost = atomicLoad(&tallies[now].cost);
  let correction1 = BETA1 * tallies[now].correction1 + (1.0 - BETA1);
  let correction2 = BETA2 * tallies[now].correction2 + (1.0 - BETA2);
  if (variable == 0u) {
    let next = now ^ 1u;
    atomicStore(&tallies[next].cost, 0u);
    tallies[next].best_cost = min(cost, tallies[now].best_cost);
    tallies[next].correction1 = correction1;
    tallies[next].correction2 = correction2;
  }
  let place = id.z * variable_count + variable;
  var state = variables[place];
  if (cost < tallies[now].best_cost) { state.best_x = state.x; }
  let gradient = gradient_of(variable, id.z, cost);
  state.m = BETA1 * state.m + (1.0 - BETA1) * gradient;
  state.v = BETA2 * state.v + (1.0 - BETA2) * gradient * gradient;
  state.x -= learning_rate * (state.m / correction1) / (sqrt(state.v / correction2) + EPSILON);
  variables[place] = state;
  activations[place] = activation_of(state.x);
}

// Shows the gradient that the next step will use.
@compute @workgroup_size(WORKGROUP_SIZE)
fn expose_gradient(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let variable = item_of(id, groups);
  if (variable >= variable_count) { return; }
  let cost = atomicLoad(&tallies[2u * id.z + parity].cost);
  variables[id.z * variable_count + variable].gradient = gradient_of(variable, id.z, cost);
}
