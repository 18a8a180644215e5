import { readFileSync } from 'node:fs';
import type { Gpu } from '../webgpu/gpu.ts';
import { MATRIX, timeSteps } from './passes.ts';

const WORKGROUP_SIZE = 64;

/** The solver's own shaders are sparse, so this has one of its own. */
export function measureWithWebGpu(gpu: Gpu): Promise<number> {
  return gpu.checked(async () => {
    const { device } = gpu;
    const module = device.createShaderModule({ code: readFileSync(new URL('product.wgsl', import.meta.url), 'utf8') });
    const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module, entryPoint: 'multiply' } });
    const { rows, columns } = MATRIX;
    const buffers = [rows * columns, rows, columns].map((length) => gpu.createBuffer(new Float32Array(length).fill(1)));
    const bindings = device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
    const rate = await timeSteps(() => {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindings);
      for (let product = 0; product < 3; product++) pass.dispatchWorkgroups(columns / WORKGROUP_SIZE);
      pass.end();
      device.queue.submit([encoder.finish()]);
      return gpu.read(buffers[2], 0, 4);
    });
    for (const buffer of buffers) buffer.destroy();
    return rate;
  });
}
