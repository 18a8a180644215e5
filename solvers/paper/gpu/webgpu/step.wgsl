// A step of Algorithm 1: move the variables, then score the clauses. sparse.wgsl or dense.wgsl follows this file, and
// adds the products with W. Dimension z picks one of the starts.
//
// A variable gathers f[c] from its clauses, which needs no atomics on floats. Several threads, its lanes, share that
// work, since a few thousand variables alone would leave most of a GPU idle.

override variable_count: u32;
override clause_count: u32;
override learning_rate: f32;
override variable_lanes: u32;

const WORKGROUP_SIZE = 256u;
const BETA1 = 0.9;
const BETA2 = 0.999;
const EPSILON = 1e-8;
const CHOSEN = 1u;
const VIOLATED = 2u;

struct Variable { x: f32, m: f32, v: f32, best_x: f32, gradient: f32 }

struct Tally {
  cost: atomic<u32>,
  // The best of the points before the current one.
  best_cost: u32,
  // Adam's 1 − β^t.
  correction1: f32,
  correction2: f32,
}

// With none chosen, the loss is over the violated clauses, and the marks are not used.
struct Loss { chosen_count: u32, marks: array<u32> }

struct Turn {
  // Steps use the two halves of `tallies` by turns, so that no thread reads what another writes in the same dispatch.
  parity: u32,
  // A move then only stores the gradient that it would use.
  is_dry: u32,
}

struct Thread {
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_index) local: u32,
}

@group(0) @binding(0) var<storage, read_write> variables: array<Variable>;
// The bits of tanh x, with the sign set where the variable is false.
@group(0) @binding(1) var<storage, read_write> activations: array<u32>;
// f[c] for a clause of the loss, else 0.
@group(0) @binding(2) var<storage, read_write> residuals: array<f32>;
@group(0) @binding(3) var<storage, read_write> tallies: array<Tally>;
@group(0) @binding(4) var<storage, read_write> loss: Loss;
@group(0) @binding(5) var<uniform> turn: Turn;

var<workgroup> partial_sums: array<vec2f, WORKGROUP_SIZE>;
var<workgroup> violated_here: atomic<u32>;

// A dispatch has at most 65,535 workgroups per dimension, so they wrap into rows.
fn workgroup_of(group: vec3u, groups: vec3u) -> u32 {
  return group.y * groups.x + group.x;
}

// The variable of which this thread is a lane.
fn variable_of(thread: Thread, groups: vec3u) -> u32 {
  return workgroup_of(thread.group, groups) * (WORKGROUP_SIZE / variable_lanes) + thread.local / variable_lanes;
}

// Adds up the values of `lanes` threads that lie `spacing` apart. The first of them gets the sum. A kernel calls it once.
fn sum_lanes(local: u32, value: vec2f, lanes: u32, spacing: u32) -> vec2f {
  if (lanes == 1u) { return value; }
  partial_sums[local] = value;
  workgroupBarrier();
  var sum = value;
  if (local % (lanes * spacing) < spacing) {
    for (var lane = 1u; lane < lanes; lane++) { sum += partial_sums[local + lane * spacing]; }
  }
  return sum;
}

// The CPU engine's continued fraction. The built-in tanh may lose all precision near 0, where the search lives.
fn activation_of(x: f32) -> u32 {
  let a = min(abs(x), 6.0);
  let s = a * a;
  let above = (((s + 990.0) * s + 135135.0) * s + 4729725.0) * s + 34459425.0;
  let below = (((45.0 * s + 13860.0) * s + 945945.0) * s + 16216200.0) * s + 34459425.0;
  return bitcast<u32>(a * above / below) | select(0x80000000u, 0u, x > 0.0);
}

// What an entry of W adds to f[c], and to the clause's number of true literals.
fn term_of(entry: f32, activation: u32) -> vec2f {
  return vec2f(entry * bitcast<f32>(activation), max(select(-entry, entry, (activation >> 31u) == 0u), 0.0));
}

// Every thread of a workgroup comes here. A clause's owner has the sum of its terms.
fn score(thread: Thread, clause: u32, is_owner: bool, sum: vec2f) {
  let is_violated = is_owner && sum.y == 0.0;
  if (is_owner) {
    var is_in_loss = is_violated;
    if (loss.chosen_count > 0u) {
      is_in_loss = (loss.marks[clause] & CHOSEN) != 0u;
      loss.marks[clause] = select(0u, CHOSEN, is_in_loss) | select(0u, VIOLATED, is_violated);
    }
    residuals[thread.group.z * clause_count + clause] = select(0.0, sum.x, is_in_loss);
  }
  // The workgroup counts in its own memory, so the one address that all share gets one addition from it.
  if (is_violated) { atomicAdd(&violated_here, 1u); }
  workgroupBarrier();
  if (thread.local == 0u) {
    let violated = atomicLoad(&violated_here);
    if (violated > 0u) { atomicAdd(&tallies[2u * thread.group.z + turn.parity].cost, violated); }
  }
}

// `pressure` is the variable's entry of W · residuals.
fn move_variable(variable: u32, start: u32, pressure: f32) {
  let place = start * variable_count + variable;
  let now = 2u * start + turn.parity;
  let cost = atomicLoad(&tallies[now].cost);
  let tanh_x = bitcast<f32>(activations[place]);
  let clauses_in_loss = select(max(cost, 1u), loss.chosen_count, loss.chosen_count > 0u);
  let gradient = 2.0 * (1.0 - tanh_x * tanh_x) * pressure / f32(clauses_in_loss);
  if (turn.is_dry != 0u) {
    variables[place].gradient = gradient;
    return;
  }
  let correction1 = BETA1 * tallies[now].correction1 + (1.0 - BETA1);
  let correction2 = BETA2 * tallies[now].correction2 + (1.0 - BETA2);
  if (variable == 0u) {
    let next = now ^ 1u;
    atomicStore(&tallies[next].cost, 0u);
    tallies[next].best_cost = min(cost, tallies[now].best_cost);
    tallies[next].correction1 = correction1;
    tallies[next].correction2 = correction2;
  }
  var state = variables[place];
  if (cost < tallies[now].best_cost) { state.best_x = state.x; }
  state.m = BETA1 * state.m + (1.0 - BETA1) * gradient;
  state.v = BETA2 * state.v + (1.0 - BETA2) * gradient * gradient;
  state.x -= learning_rate * (state.m / correction1) / (sqrt(state.v / correction2) + EPSILON);
  variables[place] = state;
  activations[place] = activation_of(state.x);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn activate(thread: Thread, @builtin(num_workgroups) groups: vec3u) {
  let variable = workgroup_of(thread.group, groups) * WORKGROUP_SIZE + thread.local;
  if (variable >= variable_count) { return; }
  let place = thread.group.z * variable_count + variable;
  activations[place] = activation_of(variables[place].x);
}
