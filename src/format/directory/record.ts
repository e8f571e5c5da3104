import type { Look } from '../look.ts';
import { pad, widest } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { wrapped } from '../text/surface-lines.ts';

/** "Added the user bob", and then those fields that have a value, one a line. */
export function formatRecord(
  heading: string,
  name: string,
  fields: Readonly<Record<string, string | null>>,
  look: Look,
): string {
  const { paint, width } = look;
  const filled = Object.entries(fields).filter(([, value]) => value);
  const cells = widest(filled.map(([label]) => label));
  const lines = filled.flatMap(([label, value]) => {
    const text = printable(value ?? '');
    return wrapped(text, look, Math.max(10, width - cells - 4)).map(
      (line, index) => `  ${paint.dim(pad(index === 0 ? label : '', cells))}  ${line}`,
    );
  });
  return [`${heading && `${paint.green(heading)} `}${paint.bold(printable(name))}`, ...lines].join('\n');
}
