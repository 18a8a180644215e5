import { type Command, print } from '../command.ts';

export const doctor: Command = {
  usage: 'doctor',
  summary: 'Say what can run here, and how to get the rest',
  options: (parser) => parser,
  async run() {
    const { examineMachine } = await import('../../harness/doctor.ts');
    const findings = await examineMachine();
    const width = Math.max(...findings.map(({ subject }) => subject.length));
    for (const { subject, works, text } of findings)
      print(`${subject.padEnd(width)}  ${(works ? 'ok' : 'unavailable').padEnd(11)}  ${text}`);
    return 0;
  },
};
