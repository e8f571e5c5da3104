import { sameName } from '../../model/directory/directory.ts';
import { planHostStep } from '../../model/history/host-step.ts';
import { applyPlan } from '../../model/opening/apply-plan.ts';
import { type InputOf, type OperationName, operationNamed } from '../../model/operations/table.ts';
import { keepPasswordSource, readPasswordSource } from '../../sync/accounts/password.ts';
import type { Answer, Call } from '../../sync/host/call.ts';
import { refreshTeam } from '../../sync/host/refresh.ts';
import type { Context } from '../context.ts';
import { type Connection, causeOf, failureOf, syncWith } from './connection.ts';

/** Setting one's own password must not lock this computer out. */
async function followPassword(
  context: Context,
  { session, account, team }: Connection,
  input: InputOf<'users/password'>,
) {
  const { name, password } = input;
  if (!sameName(name.trim(), team.login)) return;
  const source = await readPasswordSource(session.store, account);
  if (password === null) context.notice(`You can no longer log in to ${team.name}.`);
  else if (source && 'command' in source) context.notice('Your password command has to give the new password now.');
  else await keepPasswordSource(session.store, account, { password });
}

/** Whether the user has just lost the id with which they log in, which they are told. */
function lostLogin<N extends OperationName>(
  context: Context,
  { team, account }: Connection,
  { name, input }: Call<N>,
): boolean {
  if (name !== 'users/change' && name !== 'users/delete') return false;
  const { name: id, fields } = input as Partial<InputOf<'users/change'>>;
  if (!sameName(id?.trim() ?? '', team.login) || (fields && (fields.id ?? team.login) === team.login)) return false;
  const anew = fields ? `, then "caltool server connect ${account.url} --username ${fields.id}"` : '';
  context.notice(
    `You are no longer ${team.login} on ${team.name}. Run "caltool server disconnect ${team.name}"${anew}.`,
  );
  return true;
}

/** Brings here what a host has just done. The change stands whatever goes wrong in that, so nothing does but a notice. */
export async function followChange<N extends OperationName>(
  context: Context,
  connection: Connection,
  call: Call<N>,
  { label }: Answer<unknown>,
): Promise<void> {
  const { session, account, team } = connection;
  const step = `${label} on ${team.name}`;
  const follow = async (): Promise<void> => {
    if (call.name === 'users/password')
      return followPassword(context, connection, call.input as InputOf<'users/password'>);
    if (operationNamed(call.name).on !== 'directory') return syncWith(connection, await context.workspace(), step);
    await applyPlan(session.store, session.settings, (workspace) => planHostStep(workspace, team, step));
    if (!lostLogin(context, connection, call)) await refreshTeam(session, account);
  };
  const failure = await failureOf(follow());
  if (failure) context.notice(`That is done on ${team.name}, and shows here after "caltool sync". ${causeOf(failure)}`);
}
