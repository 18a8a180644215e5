import { InputError, messageOf } from '../../../../formula/errors.ts';

// The standard's flags. Node has no globals for them.
const MAP_READ = 0x1;
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const UNIFORM = 0x40;
const STORAGE = 0x80;

/** A device whose faults arrive as errors with a cause, where WebGPU itself would go on in silence. */
export class Gpu {
  private lostBecause?: string;

  constructor(readonly device: GPUDevice) {
    void device.lost.then(({ message, reason }) => (this.lostBecause = message.trim().split('\n')[0] || reason));
  }

  requireRoom(what: string, bytes: number): void {
    const limit = Math.min(this.device.limits.maxStorageBufferBindingSize, this.device.limits.maxBufferSize);
    if (bytes <= limit) return;
    const mebibytes = (amount: number): string => `${Math.ceil(amount / 2 ** 20)} MiB`;
    throw new InputError(
      `The buffer for the ${what} is too large: it needs ${mebibytes(bytes)}, and this device allows ${mebibytes(limit)}. ` +
        'Lower --batch, or use torchmsat on the CPU.',
    );
  }

  /** Zeroed if given a size. */
  createBuffer(content: number | ArrayBufferView, isUniform = false): GPUBuffer {
    const size = typeof content === 'number' ? content : content.byteLength;
    const buffer = this.device.createBuffer({ size, usage: (isUniform ? UNIFORM : STORAGE) | COPY_SRC | COPY_DST });
    if (typeof content !== 'number') this.write(buffer, content);
    return buffer;
  }

  write(target: GPUBuffer, { buffer, byteOffset, byteLength }: ArrayBufferView, offset = 0): void {
    // The copy also takes the data out of shared memory, which the binding does not accept.
    this.device.queue.writeBuffer(target, offset, new Uint8Array(buffer, byteOffset, byteLength).slice());
  }

  /** Waits until all that was written is on the device. */
  async flush(): Promise<void> {
    this.device.queue.submit([]);
    await this.device.queue.onSubmittedWorkDone();
  }

  async read(source: GPUBuffer, offset = 0, size = source.size): Promise<ArrayBuffer> {
    const target = this.device.createBuffer({ size, usage: MAP_READ | COPY_DST });
    try {
      const encoder = this.device.createCommandEncoder();
      encoder.copyBufferToBuffer(source, offset, target, 0, size);
      this.device.queue.submit([encoder.finish()]);
      await target.mapAsync(MAP_READ);
      return target.getMappedRange().slice(0);
    } finally {
      target.destroy();
    }
  }

  async checked<Result>(work: () => Promise<Result>): Promise<Result> {
    const scopes = ['validation', 'out-of-memory', 'internal'] as const;
    for (const scope of scopes) this.device.pushErrorScope(scope);
    const [outcome] = await Promise.allSettled([work()]);
    const faults = await Promise.all(scopes.map(() => this.device.popErrorScope().catch(() => null)));
    if (this.lostBecause !== undefined) throw new InputError(`The GPU device was lost (${this.lostBecause}).`);
    const fault = faults.find((candidate) => candidate !== null);
    if (fault) throw new InputError(`The GPU refused the work (${fault.message.trim().split('\n')[0]}).`);
    if (outcome.status === 'rejected') throw new InputError(`The GPU failed (${messageOf(outcome.reason)}).`);
    return outcome.value;
  }
}
