// Code actions: the refactors of `--fix`, and suppression comments.
import {
  CodeActionKind,
  CodeActionTriggerKind,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type Diagnostic,
} from 'vscode-languageserver/node';
import { filesOf } from '../../../rules/rule.js';
import { unique } from '../../base/collections.js';
import { causeOf } from '../../base/errors.js';
import type { Finding } from '../../model/report.js';
import { SOURCE } from './diagnostics.js';
import { refactor, type Outcome } from './refactor.js';
import { suppression } from './suppress.js';
import type { Workspace } from './workspace.js';

/** What a fix is about, in a form that outlives edits. */
interface Subject {
  file: string;
  fingerprint: string;
}

/** For a client that cannot ask for an edit later, a larger cycle takes too long to verify. */
const MAX_FILES_PLANNED_AHEAD = 30;

export class Actions {
  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly client: ClientCapabilities,
  ) {}

  async list({ textDocument: { uri }, range, context }: CodeActionParams): Promise<CodeAction[]> {
    const { documents } = this.workspace;
    const file = documents.fileAt(uri);
    const project = file === undefined ? undefined : await this.workspace.projectOf(file);
    const isWanted = context.only?.some((kind) => kind === CodeActionKind.QuickFix || kind === '') ?? true;
    // Editors ask at each move of the cursor, which must not hurry the check of half-typed code.
    const isIdle = context.triggerKind === CodeActionTriggerKind.Automatic;
    if (!project || !isWanted || (isIdle && project.isStale)) return [];
    const inFile = await project.withCurrent(() => project.diagnostics.marksIn(file!));
    const marks = (inFile ?? []).filter(({ line }) => range.start.line < line && line <= range.end.line + 1);
    const diagnosticsOf = (rule: string): Diagnostic[] =>
      context.diagnostics.filter(({ source, code }) => source === SOURCE && code === rule);

    const actions: CodeAction[] = [];
    const canResolve = this.client.textDocument?.codeAction?.resolveSupport?.properties.includes('edit') ?? false;
    for (const finding of unique(marks.map((mark) => mark.finding))) {
      const title = titleOf(finding);
      if (title === undefined) continue;
      const data: Subject = { file: file!, fingerprint: finding.fingerprint };
      const action = { title, kind: CodeActionKind.QuickFix, diagnostics: diagnosticsOf(finding.rule) };
      const isCheap = !isIdle && filesOf(finding).length <= MAX_FILES_PLANNED_AHEAD;
      const outcome = !canResolve && isCheap ? await this.plan(data) : undefined;
      if (canResolve) actions.push({ ...action, data });
      else if (outcome && 'edit' in outcome) actions.push({ ...action, edit: outcome.edit });
    }
    const document = documents.open.get(file!);
    for (const { line, finding } of document ? marks : []) {
      const edit = suppression(file!, document!, line, finding.rule);
      const title = `Suppress ${finding.rule} for line ${line}`;
      if (!edit || actions.some((other) => other.title === title)) continue;
      const diagnostics = diagnosticsOf(finding.rule);
      actions.push({ title, kind: CodeActionKind.QuickFix, diagnostics, edit: { changes: { [uri]: [edit] } } });
    }
    return actions;
  }

  async resolve(action: CodeAction): Promise<CodeAction> {
    if (!action.data) return action;
    const outcome = await this.plan(action.data as Subject);
    if (!outcome) throw new ResponseError(LSPErrorCodes.ContentModified, 'The code has changed meanwhile.');
    if ('edit' in outcome) return { ...action, edit: outcome.edit };
    const message = `archlint declines this fix: ${outcome.refusal.replace(/\.$/, '')}.`;
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message });
    return action;
  }

  private async plan({ file, fingerprint }: Subject): Promise<Outcome | undefined> {
    const project = await this.workspace.projectOf(file);
    return project?.withCurrent(async (checked): Promise<Outcome> => {
      const finding = checked.report.findings.find((one) => one.fingerprint === fingerprint);
      if (!finding) return { refusal: 'the finding is gone' };
      const client = this.client.workspace?.workspaceEdit ?? {};
      return refactor(checked, finding, this.workspace.documents, client).catch((error: unknown) => ({
        refusal: causeOf(error),
      }));
    });
  }
}

/** Undefined if nothing about the finding can be fixed. */
function titleOf({ rule, symbol, suggestions }: Finding): string | undefined {
  const [first] = suggestions;
  if (!first || first.fix === 'manual') return undefined;
  if (first.fix === 'safe') return first.title;
  // Its advice may be to leave the state alone, or to do more than the fix does.
  const action = rule === 'mutable-singleton' ? `Make a factory for ${symbol}` : first.title.replace(/\.$/, '');
  return `${action} (unsafe: review it)`;
}
