// The file that "npm run bench -- gpu" writes. The rates in it are steps a second.
import * as z from 'zod';
import { STATUSES } from '../../harness/experiment/record.ts';

const rate = z.number().positive();
const text = z.string();

export const gpuFileShape = z.object({
  startedAt: text,
  versions: z.object({ harness: text, commit: text.optional(), node: text }),
  machine: z.object({ cpu: text, cores: z.number(), memoryMb: z.number(), system: text }),
  /** Absent if none passed its self-test. */
  device: z
    .object({
      backend: z.enum(['cuda', 'webgpu']),
      name: text,
      isSoftware: z.boolean(),
      driver: text.optional(),
      memoryMb: z.number().optional(),
    })
    .optional(),
  /** The self-test's largest difference from the CPU engine. */
  largestDifference: z.number().optional(),
  /** What took the dense steps on the CPU. */
  cpuEngine: text,
  /** `torch` is dense PyTorch on the same card. */
  dense: z.array(z.object({ instance: text, gpu: rate, cpu: rate.optional(), torch: rate.optional() })),
  /** Of the authors' procedure. `startSeconds` is the time of its first cost, and `foundSeconds` that of its last. */
  runs: z.array(
    z.object({
      instance: text,
      limit: z.number().positive(),
      status: z.enum(STATUSES),
      cost: z.int().min(0).optional(),
      steps: z.int().min(0).optional(),
      startSeconds: z.number().optional(),
      foundSeconds: z.number().optional(),
    }),
  ),
  /** Algorithm 1. `gpu` is summed over the starts, and `cpu` is one core. */
  sparse: z.array(z.object({ instance: text, starts: z.int(), gpu: rate, cpu: rate })),
  /** Why a test or a dense rate is missing. */
  faults: z.array(text),
});

export type GpuFile = z.infer<typeof gpuFileShape>;
