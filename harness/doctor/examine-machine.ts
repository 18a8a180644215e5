import type { SolverOptions } from '../../solvers/options/options.ts';
import { findSolver, SOLVER_NAMES } from '../../solvers/registry.ts';
import { addressSpaceLimit, nodeFlags } from '../../solvers/runtime/process/address-space.ts';
import { describeDevice } from '../../solvers/runtime/process/launcher.ts';
import { VERSION } from '../../solvers/runtime/process/version.ts';
import { formatMachine } from '../experiment/invocation.ts';
import { prepareSolver } from '../launch/readiness.ts';
import { findVeripb, HOW_TO_GET_VERIPB } from '../launch/veripb.ts';
import { canPin } from '../machine/core-pool.ts';
import { countFairCores } from '../machine/cores.ts';
import { findProgram } from '../process/programs.ts';
import { describeMachine } from '../store/provenance.ts';

const LEAST_ADDRESS_GIB = 4;

export interface Finding {
  subject: string;
  works: boolean;
  text: string;
}

/** Looks, and installs nothing. */
export async function examineMachine(): Promise<Finding[]> {
  const findings = [
    {
      subject: 'harness',
      works: true,
      text: `${VERSION} on Node ${process.version}; ${formatMachine(describeMachine())}`,
    },
  ];
  for (const name of SOLVER_NAMES) {
    const finding = await examineSolver(name, name, {});
    const twin = findSolver(name).usesGpu && findings.find(({ works, text }) => !works && text === finding.text);
    findings.push(twin ? { ...finding, text: `As for ${twin.subject}.` } : finding);
    if (findSolver(name).usesGpu && !finding.works && !twin)
      findings.push(await examineSolver('--allow-software-gpu', name, { allowSoftwareGpu: true }));
  }
  const pins = canPin();
  const hasSlurm = findProgram('sbatch') !== undefined;
  return [
    ...findings,
    {
      subject: 'core pinning',
      works: pins,
      text: pins
        ? `each run gets a core of its own, of ${countFairCores()}`
        : 'It needs Linux, and taskset from util-linux.',
    },
    ...examineAddressSpace(),
    examineVeripb(),
    {
      subject: 'Slurm',
      works: hasSlurm,
      text: hasSlurm ? 'sbatch is on the PATH' : '--executor slurm needs sbatch on the PATH.',
    },
  ];
}

function examineVeripb(): Finding {
  const found = findVeripb();
  return 'program' in found
    ? { subject: 'proof checking', works: true, text: found.name }
    : { subject: 'proof checking', works: false, text: `${found.unavailable}. ${HOW_TO_GET_VERIPB}` };
}

function examineAddressSpace(): Finding[] {
  if (nodeFlags().length === 0) return [];
  const gibibytes = addressSpaceLimit() / 2 ** 30;
  const text = `limited to ${gibibytes.toFixed(1)} GiB (ulimit -v). Our solvers run somewhat slower, and each of their kernels gets an eighth of that. They need ${LEAST_ADDRESS_GIB} GiB.`;
  return [{ subject: 'address space', works: gibibytes >= LEAST_ADDRESS_GIB, text }];
}

async function examineSolver(subject: string, name: string, options: Partial<SolverOptions>): Promise<Finding> {
  const readiness = await prepareSolver({ name, solver: name, options }, '.', false);
  if ('unavailable' in readiness) return { subject, works: false, text: readiness.unavailable };
  const { device, passedOver = [], version } = readiness.launcher;
  const text = device ? describeDevice(device) : `${findSolver(name).summary} (${version})`;
  return { subject, works: true, text: [text, ...passedOver].join('. Not used: ') };
}
