export function quoteForShell(argument: string): string {
  return `'${argument.replaceAll("'", "'\\''")}'`;
}

/** For a person to read, and to paste into a shell. */
export function formatCommand(command: string[]): string {
  return command.map((word) => (/^[\w./=,:@+-]+$/.test(word) ? word : quoteForShell(word))).join(' ');
}
