import { readFileSync } from 'node:fs';
import type { Formula } from '../../../../formula/formula.ts';
import { indexOccurrences } from '../../../../formula/occurrences.ts';
import type { Gpu } from './gpu.ts';

// The layouts of the structs in kernels.wgsl, in 32-bit words.
export const VARIABLE = { words: 5, x: 0, bestX: 3, gradient: 4 };
export const TALLY = { words: 4, cost: 0, bestCost: 1 };

const WORKGROUP_SIZE = 64;
const COMPUTE_STAGE = 0x4;
const READ_ONLY_BINDINGS = 4;

export type Dispatch = (
  kernel: 'activate' | 'score_clauses' | 'move_variables' | 'expose_gradient',
  parity: number,
) => void;

/** The kernels, bound to one formula and its starts. */
export interface Program {
  variables: GPUBuffer;
  tallies: GPUBuffer;
  /** Sends all the dispatches that `record` makes as one submission. */
  submit(record: (dispatch: Dispatch) => void): void;
  destroy(): void;
}

export async function loadProgram(
  gpu: Gpu,
  formula: Formula,
  starts: Float32Array,
  learningRate: number,
): Promise<Program> {
  const { variableCount, clauseCount } = formula;
  const batch = starts.length / variableCount;
  gpu.requireRoom('literals', formula.literals.byteLength);
  gpu.requireRoom('clauses', 4 * (batch * clauseCount + 1));
  gpu.requireRoom('variables', 4 * VARIABLE.words * starts.length);
  return gpu.checked(async () => {
    const { device } = gpu;
    const buffers = createBuffers(gpu, formula, starts);
    const layout = device.createBindGroupLayout({
      entries: buffers.map((_, binding) => {
        const type = binding < READ_ONLY_BINDINGS ? 'read-only-storage' : 'storage';
        return { binding, visibility: COMPUTE_STAGE, buffer: { type } };
      }),
    });
    const bindings = device.createBindGroup({
      layout,
      entries: buffers.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
    const constants = { variable_count: variableCount, clause_count: clauseCount, learning_rate: learningRate };
    const pipelineOf = compileOnDemand(device, layout, constants);
    const submit: Program['submit'] = (record) => {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      pass.setBindGroup(0, bindings);
      record((kernel, parity) => {
        const groups = Math.ceil((kernel === 'score_clauses' ? clauseCount : variableCount) / WORKGROUP_SIZE);
        const rows = Math.ceil(groups / device.limits.maxComputeWorkgroupsPerDimension);
        pass.setPipeline(pipelineOf(kernel, parity));
        pass.dispatchWorkgroups(Math.ceil(groups / rows), rows, batch);
      });
      pass.end();
      device.queue.submit([encoder.finish()]);
    };
    const destroy = (): void => {
      for (const buffer of buffers) buffer.destroy();
    };
    return { variables: buffers[4], tallies: buffers[7], submit, destroy };
  });
}

/** In the order of the bindings. */
function createBuffers(gpu: Gpu, formula: Formula, starts: Float32Array): GPUBuffer[] {
  const batch = starts.length / formula.variableCount;
  const occurrences = indexOccurrences(formula);
  const variables = new Float32Array(VARIABLE.words * starts.length);
  for (const [place, x] of starts.entries()) variables[VARIABLE.words * place + VARIABLE.x] = x;
  const tallies = new Uint32Array(2 * batch * TALLY.words).map((_, word) =>
    word % TALLY.words === TALLY.bestCost ? 2 ** 32 - 1 : 0,
  );
  const [activationBytes, residualBytes] = [4 * starts.length, 4 * batch * formula.clauseCount];
  const contents = [
    formula.starts,
    formula.literals,
    occurrences.starts,
    occurrences.clauses,
    variables,
    activationBytes,
    residualBytes,
    tallies,
  ];
  return contents.map((content) => gpu.createBuffer(content));
}

function compileOnDemand(
  device: GPUDevice,
  bindings: GPUBindGroupLayout,
  constants: Record<string, number>,
): (entryPoint: string, parity: number) => GPUComputePipeline {
  const module = device.createShaderModule({ code: readFileSync(new URL('kernels.wgsl', import.meta.url), 'utf8') });
  const layout = device.createPipelineLayout({ bindGroupLayouts: [bindings] });
  const pipelines: Record<string, GPUComputePipeline>[] = [{}, {}];
  return (entryPoint, parity) => {
    pipelines[parity][entryPoint] ??= device.createComputePipeline({
      layout,
      compute: { module, entryPoint, constants: { ...constants, parity } },
    });
    return pipelines[parity][entryPoint];
  };
}
