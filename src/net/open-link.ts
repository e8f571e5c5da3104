import { spawn } from 'node:child_process';
import { platform } from 'node:os';
import { Failure } from '../model/failure.ts';
import { OPENED_LINKS, openableLink } from '../model/item/links.ts';
import { violation } from '../model/violation.ts';
import { quoted } from '../model/wording.ts';
import { type Surroundings, startProblem } from './run-program.ts';

/** An opener fails at once, if it does. One that is still running by then has become the browser. */
const PATIENCE_MS = 1500;

/** The program that opens a link, and its arguments. On Windows, `start` would hand the link to a shell. */
function openerOf(link: string, { env }: Surroundings): readonly [file: string, ...words: string[]] {
  if (env.BROWSER && /^https?:/i.test(link) && !/[\s:]/.test(env.BROWSER)) return [env.BROWSER, link];
  if (platform() === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler', link];
  return [platform() === 'darwin' ? 'open' : 'xdg-open', link];
}

/**
 * Hands the link to the desktop as one argument, and leaves what that starts running.
 * Precondition: it is a web or meeting link (`link-unsafe`). Fails with `open-failed`.
 */
export async function openLink(text: string, surroundings: Surroundings): Promise<void> {
  const link = openableLink(text);
  if (link === null) throw violation('link-unsafe', 'link', `${quoted(text)} is not among ${OPENED_LINKS}.`);
  const [file, ...words] = openerOf(link, surroundings);
  const { env, cwd } = surroundings;
  const child = spawn(file, words, { env, cwd, stdio: 'ignore', detached: true });
  let timer: NodeJS.Timeout | undefined;
  const problem = await new Promise<string | null>((resolve) => {
    timer = setTimeout(resolve, PATIENCE_MS, null);
    child.on('error', (error) => resolve(startProblem(error)));
    child.on('exit', (status, signal) => resolve(status === 0 ? null : `ended with ${signal ?? `status ${status}`}`));
  });
  clearTimeout(timer);
  child.unref();
  if (problem !== null) throw new Failure('open-failed', `${file} ${problem}, so open the link yourself: ${link}`);
}
