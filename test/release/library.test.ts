import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import * as library from '../../dist/library/index.js';
import { expectKept } from './pins.ts';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

test('the built library keeps its exports and their methods', () => {
  const methodsOf = (holder) => Object.getOwnPropertyNames(holder).filter((key) => typeof holder[key] === 'function');
  const facts = Object.entries(library).flatMap(([name, value]) => [
    `${name} is a ${value.prototype instanceof Error ? 'class of errors' : typeof value}`,
    ...methodsOf(value).map((key) => `${name}.${key}`),
    ...methodsOf(value.prototype ?? {}).map((key) => `${name}#${key}`),
  ]);
  expectKept('library', facts);
});

test('a program written against the released types still compiles', async () => {
  const compiler = pathOf('../../node_modules/typescript/bin/tsc');
  const { stdout, exitCode } = await execa(process.execPath, [compiler, '--project', pathOf('pinned')], {
    reject: false,
  });
  expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 0 });
});
