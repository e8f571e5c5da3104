import { compile, type HtmlToTextOptions } from 'html-to-text';
import { meetingLink } from '../../model/item/links.ts';

const OPTIONS: HtmlToTextOptions = {
  wordwrap: false,
  // The converter calls itself for each level, and would run out of stack.
  limits: { maxDepth: 200, ellipsis: '…' },
  selectors: [
    {
      selector: 'a',
      options: {
        hideLinkHrefIfSameAsText: true,
        linkBrackets: ['<', '>'],
        pathRewrite: (link: string) => meetingLink(link) ?? link,
      },
    },
    { selector: 'img', format: 'skip' },
    { selector: 'title', format: 'skip' },
    { selector: 'hr', options: { length: 20 } },
    { selector: 'ul', options: { itemPrefix: '• ' } },
    { selector: 'tr', format: 'block', options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
    ...['td', 'th'].map((selector) => ({ selector, format: 'inlineSurround', options: { suffix: ' ' } })),
    ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } })),
  ],
};

const fromPage = compile(OPTIONS);
/** Google's details are plain text with some tags in it, so their line breaks count. */
const fromNote = compile({ ...OPTIONS, preserveNewlines: true });

/** The text of some HTML, with the target after each link. It is not yet printable. */
export function htmlText(html: string): string {
  // "<bob@example.org>" and "<https://example.org>" would be taken for tags, and vanish.
  const markup = html.replace(/<(?=[\w.+-]{1,64}(@|:[/+\d])|mailto:)/g, '&lt;');
  const text = /<(html|body)[\s>]/i.test(markup)
    ? fromPage(markup)
    : fromNote(markup.replace(/(<(?:br ?\/?|\/?(?:p|div|li|[ou]l|t[rdh]|table|tbody))>)\s*\n[ \t]*/gi, '$1'));
  return text
    .split('\n')
    .map((line) => line.replaceAll('\u00a0', ' ').trimEnd())
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}
