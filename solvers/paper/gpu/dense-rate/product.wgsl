// f = x · W, with W row by row, so that neighbouring invocations read neighbouring entries.
@group(0) @binding(0) var<storage, read> matrix: array<f32>;
@group(0) @binding(1) var<storage, read> x: array<f32>;
@group(0) @binding(2) var<storage, read_write> f: array<f32>;

@compute @workgroup_size(64)
fn multiply(@builtin(global_invocation_id) id: vec3<u32>) {
  var sum = 0.0;
  for (var row = 0u; row < arrayLength(&x); row++) {
    sum += x[row] * matrix[row * arrayLength(&f) + id.x];
  }
  f[id.x] = sum;
}
