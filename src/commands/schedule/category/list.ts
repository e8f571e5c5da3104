import { formatCategories } from '../../../format/reports/categories.ts';
import { listCategories } from '../../../model/category/list-categories.ts';
import { defineCommand } from '../../command.ts';

export const command = defineCommand({
  description:
    'A category that came with imported items has no colour until "category change NAME --color" gives it one.',
  flags: {},
  examples: ['caltool schedule category list', 'caltool schedule category list --json | jq -r ".[].name"'],
  async run(context) {
    const categories = await listCategories(await context.workspace());
    await context.print(
      () => categories,
      (look) => formatCategories(categories, look),
    );
  },
});
