import type { Look } from '../../../format/look.ts';
import { readTemplate, type Template } from '../../../model/list/template.ts';
import type { Occurrence } from '../../../model/occurrence/occurrence.ts';
import type { Violations } from '../../../model/violation.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { noEffect } from '../../command.ts';
import type { Context } from '../../context.ts';

/** A view as things are at one moment. */
export interface Picture {
  json(): unknown;
  text(look: Look): string | Promise<string>;
}

export type View = (workspace: Workspace) => Promise<Picture>;

export function templateOf({ template }: { template?: string | undefined }, violations: Violations): Template | null {
  return template === undefined ? null : readTemplate(template, violations.at('template'));
}

/** The picture, or where there is a template, these occurrences in its layout. */
export function templated(picture: Picture, template: Template | null, occurrences: readonly Occurrence[]): Picture {
  if (template === null) return picture;
  return {
    json: picture.json,
    text: async (look) =>
      (await import('../../../format/view/template.ts')).formatTemplate(template, occurrences, look),
  };
}

/** The flags that shape a view's text. JSON takes the place of them all, and a template of the other two. */
const SHAPING = ['template', 'columns', 'layout'] as const;

type ShowFlags = { readonly watch: boolean } & { readonly [key in (typeof SHAPING)[number]]?: string | undefined };

/** Prints the view once, or with `watch` until the program is stopped. */
export async function show(context: Context, flags: ShowFlags, view: View): Promise<void> {
  for (const key of SHAPING.filter((one) => flags[one] !== undefined)) {
    if (context.flags.json) context.notice(noEffect(key, 'with --json'));
    else if (key !== 'template' && flags.template !== undefined) context.notice(noEffect(key, 'with --template'));
  }
  if (flags.watch) return (await import('./watch.ts')).watchView(context, view);
  const { json, text } = await view(await context.workspace());
  await context.print(json, text);
}
