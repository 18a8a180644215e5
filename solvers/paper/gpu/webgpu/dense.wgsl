// The products with W as the paper does them: every entry is read, zero or not. Each block of columns takes a dispatch
// of `gather_block` and one of `score_block`. In both, neighbouring threads read neighbouring entries.

// A workgroup scores so many clauses, and its other threads are their lanes.
override columns_per_workgroup: u32;

struct Block { first_clause: u32, width: u32, entries: array<f32> }

@group(1) @binding(0) var<storage, read> block: Block;

@compute @workgroup_size(WORKGROUP_SIZE)
fn score_block(thread: Thread, @builtin(num_workgroups) groups: vec3u) {
  let lanes = WORKGROUP_SIZE / columns_per_workgroup;
  let lane = thread.local / columns_per_workgroup;
  let column = workgroup_of(thread.group, groups) * columns_per_workgroup + thread.local % columns_per_workgroup;
  var sum = vec2f();
  if (column < block.width) {
    for (var variable = lane; variable < variable_count; variable += lanes) {
      sum += term_of(block.entries[variable * block.width + column], activations[variable]);
    }
  }
  sum = sum_lanes(thread.local, sum, lanes, columns_per_workgroup);
  score(thread, block.first_clause + column, column < block.width && lane == 0u, sum);
}

// The pressure adds up in the variable's `gradient`, block by block.
@compute @workgroup_size(WORKGROUP_SIZE)
fn gather_block(thread: Thread, @builtin(num_workgroups) groups: vec3u) {
  let variable = variable_of(thread, groups);
  let lane = thread.local % variable_lanes;
  var pressure = 0.0;
  if (variable < variable_count) {
    for (var column = lane; column < block.width; column += variable_lanes) {
      pressure += block.entries[variable * block.width + column] * residuals[block.first_clause + column];
    }
  }
  pressure = sum_lanes(thread.local, vec2f(pressure), variable_lanes, 1u).x;
  if (variable < variable_count && lane == 0u) {
    variables[variable].gradient = pressure + select(variables[variable].gradient, 0.0, block.first_clause == 0u);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn move_variables(thread: Thread, @builtin(num_workgroups) groups: vec3u) {
  let variable = workgroup_of(thread.group, groups) * WORKGROUP_SIZE + thread.local;
  if (variable < variable_count) { move_variable(variable, 0u, variables[variable].gradient); }
}
