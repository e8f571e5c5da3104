// npm run bench -- [PART...] [--sizes 1000,10000] [--rounds 41] [--no-peers]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const PARTS = ['calendars', 'finder', 'browse', 'sync', 'server'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: 'string', default: '1000,10000,100000' },
    rounds: { type: 'string', default: '41' },
    'no-peers': { type: 'boolean', default: false },
  },
});
const unknown = positionals.filter((part) => !PARTS.includes(part));
if (unknown.length > 0) throw new Error(`There is no part ${unknown.join(', ')}: choose from ${PARTS.join(', ')}.`);

const settings = {
  sizes: values.sizes.split(',').map(Number),
  rounds: Number(values.rounds),
  peers: !values['no-peers'],
};
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
for (const part of positionals.length > 0 ? positionals : PARTS)
  await (await import(`./${part}.mjs`)).default(settings);
