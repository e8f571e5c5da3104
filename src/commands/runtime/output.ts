import { Chalk, type ColorSupportLevel } from 'chalk';
import type { Surface } from '../../format/display.ts';
import { isolated } from '../../format/text/direction.ts';
import { jsonPieces, printable, printableJson } from '../../format/text/printable.ts';
import { type Theme, themed } from '../../format/text/theme.ts';
import type { Progress } from '../../model/storage/store.ts';
import { asFlag, worded } from '../../model/wording.ts';
import type { GlobalFlags } from '../command.ts';
import type { Runtime } from '../context.ts';

const PROGRESS_AFTER_MS = 400;
const PROGRESS_EVERY_MS = 100;
const BAR_WIDTH = 20;
const PIPED_WIDTH = 80;
const WRITE_AT = 16_000;
const CLEAR_LINE = '\r\x1b[K';

function colorLevel({ env }: Runtime, isTerminal: boolean, noColor: boolean): ColorSupportLevel {
  const forced = env.FORCE_COLOR;
  if (noColor || env.NO_COLOR || forced === '0' || forced === 'false') return 0;
  if (forced === undefined && (!isTerminal || env.TERM === 'dumb')) return 0;
  if (forced === '3' || /^(truecolor|24bit)$/.test(env.COLORTERM ?? '') || env.WT_SESSION) return 3;
  return forced === '2' || /256|kitty|alacritty|foot|ghostty|tmux/.test(env.TERM ?? '') ? 2 : 1;
}

/** A message, broken for a terminal at its spaces alone, so that a path in it can still be copied. */
export function fitted(text: string, { width, isTerminal }: Surface, indent = ''): string {
  if (!isTerminal) return text;
  const room = Math.max(20, width - indent.length - 1);
  return text.replace(new RegExp(`(?=.{${room + 1}})(.{1,${room}}|\\S+) +|.+`, 'g'), (whole, line) =>
    line ? `${line}\n${indent}` : whole,
  );
}

/** Results to stdout; notices and progress to stderr. */
export class Output {
  private readonly runtime: Runtime;
  private readonly flags: Pick<GlobalFlags, 'json' | 'noColor'>;
  /** Notices are given once a result, however often the model comes across their cause. */
  private readonly noticed = new Set<string>();
  private held: string[] = [];
  private barShown = false;
  divertedTo: ((text: string) => void) | null = null;
  /** The user's option, from the moment that a workspace is open. */
  theme: Theme = 'auto';

  constructor(runtime: Runtime, flags: Pick<GlobalFlags, 'json' | 'noColor'>) {
    this.runtime = runtime;
    this.flags = flags;
  }

  surface(descriptor: 1 | 2 = 1): Surface {
    const { runtime } = this;
    const isTerminal = runtime.isTerminal(descriptor);
    const columns = isTerminal ? (descriptor === 1 ? runtime.stdout : runtime.stderr).columns : 0;
    return {
      width: columns || Math.max(0, Math.floor(Number(runtime.env.COLUMNS))) || PIPED_WIDTH,
      isTerminal,
      paint: new Chalk({ level: this.level(isTerminal) }),
    };
  }

  private level(isTerminal: boolean): ColorSupportLevel {
    const level = colorLevel(this.runtime, isTerminal, this.flags.noColor);
    return level > 1 && (this.theme === 'terminal' || this.theme === 'mono') ? 1 : level;
  }

  /** Writes drawn text in the theme's colours. A terminal gets right-to-left text isolated, and a pipe gets it as it is. */
  draw(text: string, descriptor: 1 | 2 = 1): void {
    const isTerminal = this.runtime.isTerminal(descriptor);
    this.runtime.write(descriptor, themed(isTerminal ? isolated(text) : text, this.theme, this.level(isTerminal)));
  }

  json(value: unknown, oneLine: boolean): void {
    let rest = '';
    for (const piece of !oneLine && this.runtime.isTerminal(1) ? [printableJson(value, true)] : jsonPieces(value)) {
      if (rest.length > WRITE_AT) {
        this.flush();
        this.runtime.write(1, rest);
        rest = '';
      }
      rest += piece;
    }
    this.text(rest);
  }

  text(text: string): void {
    this.flush();
    if (text !== '') this.draw(`${text}\n`);
    this.noticed.clear();
  }

  notice(unworded: string): void {
    this.divertedTo?.(unworded);
    const text = worded(unworded, asFlag);
    if (this.divertedTo || this.noticed.has(text)) return;
    this.noticed.add(text);
    this.held.push(text);
    if (!this.flags.json) this.flush();
  }

  flush(): void {
    this.clearProgress();
    if (this.held.length === 0) return;
    const surface = this.surface(2);
    this.draw(this.held.map((text) => `${surface.paint.yellow(fitted(printable(text), surface))}\n`).join(''), 2);
    this.held = [];
  }

  progress(label: string): Progress {
    if (this.divertedTo || !this.runtime.isTerminal(2)) return () => {};
    let next = this.runtime.now() + PROGRESS_AFTER_MS;
    return (done, total) => {
      if (done >= total) return this.clearProgress();
      if (this.runtime.now() < next) return;
      next = this.runtime.now() + PROGRESS_EVERY_MS;
      const filled = Math.floor((done / total) * BAR_WIDTH);
      const bar = '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled);
      this.runtime.write(2, `${CLEAR_LINE}${printable(label)} ${bar} ${Math.floor((done / total) * 100)}%`);
      this.barShown = true;
    };
  }

  clearProgress(): void {
    if (this.barShown) this.runtime.write(2, CLEAR_LINE);
    this.barShown = false;
  }
}
