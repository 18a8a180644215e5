import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { until } from './cli.js';

/** A private one-node Slurm on loopback. `env` points the Slurm commands at it. */
export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  const at = (name) => join(folder, name);
  const host = hostname().split('.')[0];
  const { username } = userInfo();
  const settings = {
    ClusterName: 'test',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: await findFreePort(),
    SlurmdPort: await findFreePort(),
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    SlurmUser: username,
    SlurmdUser: username,
    AuthInfo: `socket=${at('munge.socket')}`,
    StateSaveLocation: at('state'),
    SlurmdSpoolDir: at('spool'),
    SlurmctldPidFile: at('controller.pid'),
    SlurmdPidFile: at('node.pid'),
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    SlurmdParameters: 'config_overrides',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    SchedulerParameters: 'batch_sched_delay=0,sched_interval=1',
    ReturnToService: 2,
    KillWait: 2,
    NodeName: `${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=64000`,
    PartitionName: `main Nodes=${host} State=UP`,
  };
  writeFileSync(
    at('slurm.conf'),
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  writeFileSync(at('munge.key'), randomBytes(64), { mode: 0o600 });
  for (const name of ['state', 'spool']) mkdirSync(at(name));

  const env = { SLURM_CONF: at('slurm.conf') };
  const start = (program, ...args) => execa(program, args, { env, reject: false, stdio: 'ignore' });
  const mungeFiles = ['socket=munge.socket', 'key-file=munge.key', 'pid-file=munge.pid', 'seed-file=munge.seed'];
  const daemons = [
    start('munged', '--foreground', '--force', ...mungeFiles.map((pair) => `--${pair.replace('=', `=${folder}/`)}`)),
  ];
  const stop = async () => {
    for (const daemon of daemons.toReversed()) {
      daemon.kill();
      await daemon;
    }
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    await until(() => existsSync(at('munge.socket')), 'munge is up');
    daemons.push(start('slurmctld', '-D'), start('slurmd', '-D'));
    await until(
      async () => (await execa('sinfo', ['-h', '-o', '%T'], { env, reject: false })).stdout === 'idle',
      'the node is idle',
    );
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, stop };
}

async function findFreePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  server.close();
  return port;
}
