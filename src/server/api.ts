import type { FastifyInstance } from 'fastify';
import type { z } from 'zod';
import { DRY_RUN_NOTICE } from '../app/operation.ts';
import * as inputs from '../app/schemas/inputs.ts';
import { allOperations, type InputOf, type OperationName } from '../app/table.ts';
import { messageName } from '../format/meeting/letter.ts';
import { recipientsText } from '../mail/courier.ts';
import { seenBy } from '../model/access/viewer.ts';
import type { User } from '../model/directory/directory.ts';
import { owedMessages } from '../model/meetings/mail/outgoing.ts';
import type { ChangeSet } from '../model/storage/change-set.ts';
import { Draft, type Plan, type Planner } from '../model/storage/draft.ts';
import { defineRecord, isList, readRecord } from '../model/storage/records.ts';
import { PreconditionViolation } from '../model/violation.ts';
import { asFlag, worded } from '../model/wording.ts';
import type { Workspace } from '../model/workspace.ts';
import type { Caller } from './access/gate.ts';
import { Refusal } from './refusal.ts';
import type { Mailer, Service } from './service.ts';

/** What the caller is told of the mail that its change owes to people outside. The reason for a failure is in the log. */
async function mailNotices(
  { directory, store }: Workspace,
  changeSet: ChangeSet,
  { mailer, dryRun }: { readonly mailer: Mailer; readonly dryRun: boolean },
): Promise<string[]> {
  const unreached = mailer.canSend && !dryRun ? await mailer.unreached(changeSet) : null;
  return owedMessages(directory, await store.codec(), changeSet).flatMap((message) => {
    const mail = (to = message.to): string => `${messageName(message)} to ${recipientsText(to)}`;
    if (dryRun) return `Would send ${mail()}.`;
    if (!mailer.canSend)
      return `The host has no way to send mail, so ${mail()} waits in its outbox. Tell its administrator.`;
    if (!unreached) return `The host has not yet sent ${mail()}. If it cannot, only its log will say so.`;
    const missed = message.to.filter(({ email }) => unreached.has(email));
    const reached = message.to.filter((one) => !missed.includes(one));
    return [
      ...(reached.length > 0 ? [`The host sent ${mail(reached)}.`] : []),
      ...(missed.length > 0
        ? [`The host could not send ${mail(missed)}. Check the address, or ask its administrator.`]
        : []),
    ];
  });
}

interface Receipt<T> extends Pick<Plan<T>, 'result' | 'notices'> {
  readonly id: string;
  readonly label: string;
}

const receiptsRecord = defineRecord({
  key: ({ key }: User) => `shared/api-receipts/${key}`,
  version: 1,
  check: isList<Receipt<unknown>>,
});

const KEPT = 4;

/** A laptop prints a host's notices as they come, so they name fields as its flags do. */
const forLaptop = (notices: readonly string[]): string[] => notices.map((notice) => worded(notice, asFlag));

/**
 * A client repeats a request whose answer was lost, and "book the first free time" must not book the second as well.
 * The answer is committed along with the change, so every server process finds it.
 */
function onlyOnce<T>(id: string, planner: Planner<T>): Planner<T> {
  return async (workspace) => {
    const record = receiptsRecord(workspace.actor);
    const receipts = (await readRecord(workspace.store, record)) ?? [];
    const draft = await Draft.begin(workspace);
    const earlier = receipts.find((receipt) => receipt.id === id);
    if (earlier) return { ...draft.plan(earlier.label, earlier.result as T), notices: earlier.notices };

    const plan = await planner(workspace);
    const { changeSet, result, notices } = plan;
    if (changeSet.changes.length === 0) return plan;
    const receipt: Receipt<T> = { id, label: changeSet.label, result, notices: forLaptop(notices) };
    await draft.setRecord(record, [receipt, ...receipts].slice(0, KEPT), { bookkeeping: true });
    const changes = [...changeSet.changes, ...draft.plan('', null).changeSet.changes];
    return { ...plan, changeSet: { ...changeSet, changes } };
  };
}

type Body = z.infer<ReturnType<typeof inputs.request<z.ZodType>>>;

interface Answer {
  readonly result: unknown;
  readonly notices: readonly string[];
  /** How the history names the change; null if the operation plans none. */
  readonly label: string | null;
}

const FAULTS_LISTED = 20;

function readBody(schema: z.ZodType<Body>, body: unknown): Body {
  const { data, error } = schema.safeParse(body);
  if (data) return data;
  const violations = error.issues.slice(0, FAULTS_LISTED).map(({ path, message }) => {
    const field = path.join('.') || null;
    return { code: 'request-invalid', field, message: `${field ?? 'The body'}: ${message}.` };
  });
  throw new Refusal(400, 'request-invalid', 'The request is invalid.', { violations });
}

async function answer({ mailer }: Service, name: OperationName, caller: Caller, body: Body): Promise<Answer> {
  const { input, viewer = {}, dryRun = false, requestId } = body;
  const { settings, adapt } = caller.app.setup;
  const notices: string[] = [];
  let changeSet: ChangeSet | undefined;
  const app = caller.app.with({
    // The caller says itself that this is a dry run.
    settings: { ...settings, notify: (notice) => notice !== DRY_RUN_NOTICE && notices.push(notice) },
    adapt: (workspace) => seenBy(adapt?.(workspace) ?? workspace, viewer),
    around: (planner) => async (workspace) => {
      const plan = await (requestId === undefined || dryRun ? planner : onlyOnce(requestId, planner))(workspace);
      changeSet = plan.changeSet;
      return plan;
    },
    async mail(workspace, owing) {
      if (!dryRun) mailer.send(caller.workspace, owing);
      notices.push(...(await mailNotices(workspace, owing, { mailer, dryRun })));
    },
  });
  const result = await app.call(name, input as InputOf<OperationName>, { dryRun });
  return { result, notices: forLaptop(notices), label: changeSet?.label ?? null };
}

/** A POST for each operation that a host can do. Who may do what is for the model to say, as it is on the command line. */
export async function apiRoutes(api: FastifyInstance, { service }: { readonly service: Service }): Promise<void> {
  for (const [name, operation] of await allOperations()) {
    if (!operation.onHost) continue;
    const schema = inputs.request(operation.input(inputs));
    api.post(`/${name}`, async (request, reply) => {
      try {
        return await answer(service, name, request.caller, readBody(schema, request.body));
      } catch (error) {
        if (!(error instanceof PreconditionViolation)) throw error;
        const { violations, action, message } = error;
        const status = violations.some(({ code }) => code === 'not-allowed') ? 403 : 422;
        request.refusal = new Refusal(status, violations[0]?.code ?? 'not-allowed', message, { violations });
        return reply.code(status).send({ errors: violations, action });
      }
    });
  }
}
