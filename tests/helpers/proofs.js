// Proofs for the formula WEIGHTED of experiments.js, and solvers that write them.

export function toProof(steps, conclusion) {
  return `pseudo-Boolean proof version 3.0\n${steps}\noutput NONE;\nconclusion ${conclusion};\nend pseudo-Boolean proof;\n`;
}

export const SOUND = toProof('soli x1 ~x2;\nrup >= 1;', 'BOUNDS 3 3');
export const OPTIMUM = 'echo o 3; echo s OPTIMUM FOUND; echo v 10';

/** It writes the proof, and then runs the script, in which $0 is the instance and $1 the proof. */
export function prover(name, text, body = OPTIMUM, more = {}) {
  const command = ['sh', '-c', `printf %s "$TEXT" > "$1"; ${body}`, '{instance}', '{proof}'];
  return { name, command, env: { TEXT: text }, models: 'streamed', ...more };
}
