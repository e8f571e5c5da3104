import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { definitionOf, OPTION_KEYS } from '../../src/model/options/table.ts';
import { program } from '../support/program.ts';
import { expectKept, pinned } from './pins.ts';

/** The terms of one section of a help page. */
function termsOf(help: string, heading: string) {
  const section = help.split('\n\n').find((paragraph) => paragraph.startsWith(`${heading}\n`)) ?? '';
  return [...section.matchAll(/^ {2}(\S.*?)(?: {2}|$)/gm)].map(([, term]) => term);
}

function flagFacts(term: string) {
  const [, short, long, value] = /^(?:(-\w), )?(--[\w-]+)( .+)?$/.exec(term) ?? [];
  return [`${long} ${value ? 'takes a value' : 'is a switch'}`, ...(short ? [`${short} is ${long}`] : [])];
}

function operandFacts(operands: string[]) {
  return [
    ...operands.map((_, index) => `takes operand ${index + 1}`),
    ...(operands.some((operand) => operand.includes('...')) ? ['takes any number of operands'] : []),
    ...(operands.every((operand) => operand.startsWith('[')) ? ['needs no operand'] : []),
  ];
}

test('every command, shortcut, flag and operand of a release is still offered', async () => {
  const { text } = program();
  const facts: string[] = [];
  const walk = async (path: string[]) => {
    const help = await text(...path, '--help');
    const own = [
      'exists',
      ...termsOf(help, path.length === 0 ? 'Global flags' : 'Flags').flatMap(flagFacts),
      ...operandFacts(termsOf(help, 'Arguments')),
    ];
    for (const shortcut of termsOf(help, 'Shortcuts'))
      own.push(`${shortcut} is ${/^ {2}(caltool[ a-z-]*) /m.exec(await text(shortcut, '--help'))[1]}`);
    facts.push(...own.map((fact) => `${['caltool', ...path].join(' ')}: ${fact}`));
    for (const name of termsOf(help, 'Commands')) await walk([...path, name]);
  };
  await walk([]);
  expectKept('commands', facts);
  expect(await text('--version')).toMatch(/^\d+\.\d+\.\d+/);
});

test('every option of a release keeps its type, its choices, its default and who may set it', () => {
  const facts = OPTION_KEYS.flatMap((key) => {
    const { type, default: usual, only } = definitionOf(key);
    return [
      `is ${type.is}`,
      `defaults to ${usual}`,
      ...(type.choices ?? []).map((choice) => `takes ${choice}`),
      ...(only ? [only] : ['admin', 'user']).map((scope) => `is set by the ${scope}`),
    ].map((fact) => `${key} ${fact}`);
  });
  expectKept('options', facts);
});

/** A text where a violation, a failure or a refusal takes its code, or that ends as codes do. */
const CODE =
  /(?:(?:report|[vV]iolation|[fF]ailure|refuse|\))\(\s*|(?:Refusal|single)\(\s*\d+,\s*|code: )'([a-z-]{2,})'|'([a-z-]+-(?:invalid|empty|missing|unknown|ambiguous|taken|failed|unreadable|insecure|too-\w+))'/g;

// A code that is put together from parts, such as "group-unknown", is provoked in results.test.ts instead.
test('every error code of a release is still in the source', () => {
  const root = fileURLToPath(new URL('../../src', import.meta.url));
  const source = readdirSync(root, { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => readFileSync(join(root, path), 'utf8'))
    .join('\n')
    .replace(/^\s*(\/\/|\/?\*).*$/gm, '');
  const texts = [...source.matchAll(/'([a-z-]+)'/g)].map(([, text]) => text);
  const codes = [...source.matchAll(CODE)].map(([, placed, named]) => placed ?? named);
  const provoked = pinned('failures').flatMap((fact) => /=> exit \d+, (\S+)/.exec(fact)?.[1] ?? []);
  expectKept('codes', [...texts, ...provoked], codes);
});
