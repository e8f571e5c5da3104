import type { FastifyInstance } from 'fastify';
import type { z } from 'zod';
import * as inputs from '../../model/operations/inputs.ts';
import type { Operation } from '../../model/operations/operation.ts';
import { OPERATIONS } from '../../model/operations/table.ts';
import type { Planner } from '../../model/storage/plan.ts';
import { seenBy } from '../../model/team/viewer.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Caller } from '../access/gate.ts';
import { Refusal } from '../refusal.ts';
import type { Service } from '../service.ts';
import { mailNotices } from './mail-notices.ts';
import { onlyOnce } from './receipts.ts';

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

async function answer({ mailer }: Service, operation: Operation, caller: Caller, body: Body): Promise<Answer> {
  const { input, viewer = {}, dryRun = false, requestId } = body;
  const notices: string[] = [];
  const seen = (workspace: Workspace): Workspace => ({
    ...seenBy(workspace, viewer),
    notify: (notice) => notices.push(notice),
  });
  if ('run' in operation) {
    return { result: await operation.run(seen(caller.workspace), input, { dryRun }), notices, label: null };
  }
  const planner: Planner<unknown> = (workspace) => operation.plan(seen(workspace), input);
  const plan = await (dryRun
    ? planner(caller.workspace)
    : caller.apply(requestId === undefined ? planner : onlyOnce(requestId, planner)));
  const mail = await mailNotices(caller.workspace, plan.changeSet, { mailer, dryRun });
  return { result: plan.result, notices: [...notices, ...plan.notices, ...mail], label: plan.changeSet.label };
}

/** A POST for each operation. Who may do what is for the model to say, as it is on the command line. */
export async function apiRoutes(api: FastifyInstance, { service }: { readonly service: Service }): Promise<void> {
  for (const [name, operation] of Object.entries<Operation>(OPERATIONS)) {
    const schema = inputs.request(operation.input(inputs));
    api.post(`/${name}`, async (request, reply) => {
      try {
        return await answer(service, operation, request.caller, readBody(schema, request.body));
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
