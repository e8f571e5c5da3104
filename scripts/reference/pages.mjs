import { manPage } from './man.mjs';
import { markdownPage } from './markdown.mjs';
import { listings, outline } from './outline.mjs';

/** The text of each generated file, by its path. */
export async function pages() {
  const commands = [];
  for (const [path, { load }] of listings()) if (path !== '' && load) commands.push([path, await load()]);
  const blocks = outline(commands);
  return { 'docs/reference.md': markdownPage(blocks), 'man/caltool.1': manPage(blocks) };
}
