import { existsSync } from 'node:fs';
import type { Device } from '../../../runtime/process/launcher.ts';
import { UnavailableError } from '../../../runtime/process/unavailable.ts';
import { type Admit, firstLineOf, type GpuBackend, importOptional } from '../backend.ts';
import { createWebGpuDescent } from './engine.ts';
import { uploadDense, uploadSparse } from './forms.ts';
import { Gpu } from './gpu.ts';

interface Dawn {
  create(flags: string[]): GPU;
}

/** Where Debian's and Fedora's Chromium packages keep their software Vulkan driver. */
const SWIFTSHADER_MANIFESTS = [
  '/usr/lib/chromium/vk_swiftshader_icd.json',
  '/usr/lib64/chromium-browser/vk_swiftshader_icd.json',
];
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic render|software/i;

/** Dawn then clears a workgroup's memory itself. Left to SwiftShader, that makes a kernel ten times slower to compile. */
const DAWN_FLAGS = ['disable-dawn-features=use_vulkan_zero_initialize_workgroup_memory_extension'];

/** Dawn crashes if its instance is collected while a device lives. */
const instances: GPU[] = [];

export async function openWebGpu(admit?: Admit): Promise<GpuBackend & { gpu: Gpu }> {
  const dawn = await importOptional<Dawn>('webgpu').catch((error: unknown) => {
    throw new UnavailableError(`the package webgpu cannot be loaded (${firstLineOf(error)})`);
  });
  const instance = dawn.create(DAWN_FLAGS);
  instances.push(instance);
  const adapter = await instance.requestAdapter({ powerPreference: 'high-performance' }).catch(() => null);
  if (!adapter) throw new UnavailableError('there is no adapter');
  const { vendor, architecture, device, description, isFallbackAdapter } = adapter.info;
  const name = [vendor, device.replace(/-+$/, '') || architecture].filter(Boolean).join(' ') || description;
  const isSoftware = isFallbackAdapter || SOFTWARE_NAMES.test(`${name} ${architecture} ${description}`);
  if (!isSoftware) await admit?.(vendor);
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  const opened = await adapter
    .requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } })
    .catch((error: unknown) => {
      throw new UnavailableError(`${name} cannot be opened (${firstLineOf(error)})`);
    });
  return toBackend(new Gpu(opened), { backend: 'webgpu', name, isSoftware, driver: description || undefined });
}

export function toBackend(gpu: Gpu, device: Device): GpuBackend & { gpu: Gpu } {
  return {
    gpu,
    device,
    createDescent(formula, starts, learningRate, form) {
      const upload = form === 'dense' ? () => uploadDense(gpu, formula) : uploadSparse;
      return createWebGpuDescent(gpu, formula, starts, learningRate, upload);
    },
  };
}

/** Points Vulkan at SwiftShader, unless the user has chosen a driver. */
export function openSwiftShader(admit?: Admit): ReturnType<typeof openWebGpu> {
  const manifest = SWIFTSHADER_MANIFESTS.find((path) => existsSync(path));
  if (manifest && !process.env.VK_DRIVER_FILES) process.env.VK_ICD_FILENAMES ??= manifest;
  return openWebGpu(admit);
}
