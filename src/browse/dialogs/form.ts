import type { Display } from '../../format/display.ts';
import { fit, pad, spaces, widest, wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { PreconditionViolation, type Violation } from '../../model/violation.ts';
import { asWords, fieldName } from '../../model/wording.ts';
import { accent, type Size } from '../panes/box.ts';
import type { Key } from '../terminal/keys.ts';
import type { Dialog, DialogDrawing, Outcome } from './dialog.ts';
import { LineEditor } from './line-editor.ts';

export type Values = Readonly<Record<string, string>>;

export interface Field {
  /** As the model's input names it. */
  readonly field: string;
  /** The input that its violations name, where that is another. */
  readonly standsFor?: string;
  /** What it has in brackets at its end is a hint, shown while the field is empty. */
  readonly label: string;
  readonly choices?: readonly string[] | undefined;
}

export interface FormPlan {
  readonly title: string;
  readonly values: Values;
  /** The fields that these values call for. */
  fields(values: Values): readonly Field[];
  /** The field to begin in; by default the first. */
  readonly start?: string;
  /** What Enter does: "save". */
  readonly verb: string;
  /** Gets the values of the fields that are shown. The violations that it throws show in the form, which stays. */
  submit(values: Values): Promise<void>;
}

/** Beside a field, there is no need to be told its flag. */
const FLAG_ADVICE = /(: (give|name) one)? with --[a-z-]+\.$/;
const SAME_FIELD = 'end-date end-time duration'.split(' ');

function partsOf({ label }: Field): { name: string; hint: string } {
  const [, name = label, hint = ''] = /^(.*) \((.*)\)$/.exec(label) ?? [];
  return { name, hint };
}

/** The choices side by side where they fit, and else the chosen one between arrows. */
function choiceText(
  choices: readonly string[],
  value: string,
  cells: number,
  isFocused: boolean,
  display: Display,
): string {
  const { paint } = display;
  if (!isFocused) return printable(value);
  const mark = (text: string): string =>
    paint.level === 0 ? `[${text}]` : accent(display)(paint.inverse(` ${text} `));
  const all = choices.map((one) => (one === value ? mark(printable(one)) : paint.dim(` ${printable(one)} `))).join('');
  return widest([all]) <= cells && choices.includes(value) ? all : `◂ ${mark(printable(value))} ▸`;
}

/** Fields to fill in, each with what the model has against it on the line below. */
export class Form implements Dialog {
  readonly title: string;
  readonly columns = 68;
  private readonly plan: FormPlan;
  private readonly editors = new Map<string, LineEditor>();
  private values: Values;
  private focus: string;
  private violations: readonly Violation[] = [];
  private top = 0;

  constructor(plan: FormPlan) {
    this.plan = plan;
    this.title = plan.title;
    this.values = plan.values;
    this.focus = plan.start ?? this.fields[0]?.field ?? '';
  }

  async press(key: Key): Promise<Outcome> {
    if (key.name === 'enter') return this.submit();
    const { fields, focus } = this;
    const at = fields.findIndex(({ field }) => field === focus);
    const steps = { tab: 1, down: 1, 'shift-tab': -1, up: -1 }[key.name];
    if (steps !== undefined) this.focus = fields.at((at + steps) % fields.length)?.field ?? focus;
    else this.edit(key, fields[at]?.choices);
    return 'stay';
  }

  draw({ columns, rows }: Size, display: Display): DialogDrawing {
    const { fields } = this;
    const { paint } = display;
    const indent = widest(fields.map((field) => partsOf(field).name)) + 4;
    const cells = columns - indent;
    const complaints = (field: Field | undefined, margin: number): string[] =>
      this.violations
        .filter((violation) => this.fieldOf(violation)?.field === field?.field)
        .flatMap(({ message }) => wrap(printable(message.replace(FLAG_ADVICE, '.')), columns - margin - 2))
        .map((line, row) => spaces(margin) + paint.red((row === 0 ? '✗ ' : '  ') + line));

    const general = complaints(undefined, 0).slice(0, rows >> 1);
    const blocks = fields.map((field) => {
      const isFocused = field.field === this.focus;
      const { name, hint } = partsOf(field);
      const value = this.values[field.field] ?? '';
      const editor = isFocused ? this.editor() : new LineEditor(value);
      if (!isFocused) editor.press({ name: 'home' });
      const text = field.choices
        ? choiceText(field.choices, value, cells, isFocused, display)
        : editor.view(cells).text;
      const label = isFocused ? paint.bold(accent(display)(`▸ ${name}`)) : paint.dim(`  ${name}`);
      return [
        pad(label, indent) + fit(text || paint.dim.italic(isFocused ? hint : ''), cells),
        ...complaints(field, indent),
      ];
    });

    const at = fields.findIndex(({ field }) => field === this.focus);
    const [first, all, height] = [blocks.slice(0, at).flat().length, blocks.flat(), rows - general.length];
    const end = first + (blocks[at]?.length ?? 1);
    this.top = Math.max(0, Math.min(first, all.length - height, Math.max(this.top, end - height)));
    const isChoice = fields[at]?.choices !== undefined;
    const hints: [string, string][] = [
      ['enter', this.plan.verb],
      ['esc', 'cancel'],
    ];
    if (fields.length > 1) hints.push(['tab', all.length > this.top + height ? 'more below' : 'next field']);
    if (isChoice) hints.push(['← →', 'choose']);
    const cursor = isChoice ? undefined : { row: first - this.top, column: indent + this.editor().view(cells).column };
    return { lines: [...all.slice(this.top, this.top + height), ...general], hints, cursor };
  }

  private get fields(): readonly Field[] {
    return this.plan.fields(this.values);
  }

  /** The field beside which a violation shows. A length can be said in several ways, of which a form has one. */
  private fieldOf({ field: name }: Violation): Field | undefined {
    const names = name !== null && SAME_FIELD.includes(name) ? [name, ...SAME_FIELD] : [name];
    return names
      .map((one) => this.fields.find(({ field, standsFor = field }) => fieldName(standsFor) === one))
      .find(Boolean);
  }

  private editor(): LineEditor {
    const editor = this.editors.get(this.focus) ?? new LineEditor(this.values[this.focus], this.focus === 'details');
    this.editors.set(this.focus, editor);
    return editor;
  }

  private edit(key: Key, choices: readonly string[] | undefined): void {
    const before = this.values[this.focus] ?? '';
    let value = before;
    if (choices) {
      const steps = { left: -1, right: 1, ' ': 1 }[key.name];
      const at = choices.indexOf(before);
      const onwards = [...choices.slice(at + 1), ...choices];
      const typed = onwards.find((choice) => key.text && choice.startsWith(key.text));
      value = (steps === undefined ? typed : choices.at((at + steps) % choices.length)) ?? before;
    } else {
      this.editor().press(key);
      value = this.editor().text;
    }
    if (value === before) return;
    this.violations = this.violations.filter((one) => (this.fieldOf(one)?.field ?? this.focus) !== this.focus);
    this.values = { ...this.values, [this.focus]: value };
  }

  private async submit(): Promise<Outcome> {
    try {
      await this.plan.submit(Object.fromEntries(this.fields.map(({ field }) => [field, this.values[field] ?? ''])));
      return 'close';
    } catch (error) {
      if (!(error instanceof PreconditionViolation)) throw error;
      this.violations = error.worded(asWords).violations;
      const faulty = error.violations.map((violation) => this.fieldOf(violation)?.field);
      this.focus = this.fields.find(({ field }) => faulty.includes(field))?.field ?? this.focus;
      return 'stay';
    }
  }
}

/** A form of one field. */
export function askLine(title: string, field: Field, verb: string, submit: (text: string) => Promise<void>): Form {
  return new Form({
    title,
    verb,
    values: {},
    fields: () => [field],
    submit: (values) => submit(values[field.field] ?? ''),
  });
}
