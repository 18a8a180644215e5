// The products with W from the literals alone: one dispatch moves, and one scores.

// A longer clause is shared among lanes, since one thread on it would keep the whole step waiting.
override longest_short_clause: u32;
override clause_lanes: u32;

// Where each clause starts in `literals`, and where the last ends. Then the list of long clauses.
@group(1) @binding(0) var<storage, read> clauses: array<u32>;
@group(1) @binding(1) var<storage, read> literals: array<i32>;
// Where each literal's list of clauses starts, and then those lists. Variable v, counted from 0, has 2v + 2 and 2v + 3.
@group(1) @binding(2) var<storage, read> occurrences: array<u32>;

// The first workgroups have a thread for each clause, and pass over the long ones. The others take those.
@compute @workgroup_size(WORKGROUP_SIZE)
fn score_clauses(
  @builtin(workgroup_id) group: vec3u,
  @builtin(local_invocation_index) local: u32,
  @builtin(num_workgroups) groups: vec3u,
) {
  let workgroup = workgroup_of(group, groups);
  let short_workgroups = (clause_count + WORKGROUP_SIZE - 1u) / WORKGROUP_SIZE;
  let takes_long = workgroup >= short_workgroups;
  let lanes = select(1u, clause_lanes, takes_long);
  var clause = workgroup * WORKGROUP_SIZE + local;
  if (takes_long) {
    let listed_at = clause_count + 1u + (workgroup - short_workgroups) * (WORKGROUP_SIZE / lanes) + local / lanes;
    clause = clause_count;
    if (listed_at < arrayLength(&clauses)) { clause = clauses[listed_at]; }
  }
  let is_taken = clause < clause_count && takes_long == (clauses[clause + 1u] - clauses[clause] > longest_short_clause);
  var sum = vec2f();
  if (is_taken) {
    for (var at = clauses[clause] + local % lanes; at < clauses[clause + 1u]; at += lanes) {
      let literal = literals[at];
      sum += term_of(f32(sign(literal)), activations[group.z * variable_count + u32(abs(literal)) - 1u]);
    }
  }
  sum = sum_lanes(local, sum, lanes, 1u);
  score(Thread(group, local), clause, is_taken && local % lanes == 0u, sum);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn move_variables(thread: Thread, @builtin(num_workgroups) groups: vec3u) {
  let variable = variable_of(thread, groups);
  let lane = thread.local % variable_lanes;
  let start = thread.group.z;
  var pressure = 0.0;
  if (variable < variable_count) {
    var first = occurrences[2u * variable + 2u];
    let first_negative = occurrences[2u * variable + 3u];
    var end = occurrences[2u * variable + 4u];
    // No clause of the true literal is violated.
    if (loss.chosen_count == 0u) {
      if ((activations[start * variable_count + variable] >> 31u) == 0u) { first = first_negative; } else { end = first_negative; }
    }
    for (var at = first + lane; at < end; at += variable_lanes) {
      pressure += select(-1.0, 1.0, at < first_negative) * residuals[start * clause_count + occurrences[at]];
    }
  }
  pressure = sum_lanes(thread.local, vec2f(pressure), variable_lanes, 1u).x;
  if (variable < variable_count && lane == 0u) { move_variable(variable, start, pressure); }
}
