// The verified fix of one finding, as an edit that the client can make.
import path from 'node:path';
import { diffLines } from 'diff';
import {
  CreateFile,
  TextDocumentEdit,
  TextEdit,
  type WorkspaceEdit,
  type WorkspaceEditClientCapabilities,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { filesOf } from '../../../rules/rule.js';
import { decode } from '../../base/encoding.js';
import { analyse } from '../../engine/analyse.js';
import { fileChanges, snapshot } from '../../fix/snapshot.js';
import type { CheckResult } from '../../live/live-project.js';
import type { Finding } from '../../model/report.js';
import type { Documents } from './documents.js';

export type Outcome = { edit: WorkspaceEdit } | { refusal: string };

export async function refactor(
  { job, source }: CheckResult,
  finding: Finding,
  documents: Documents,
  client: WorkspaceEditClientCapabilities,
): Promise<Outcome> {
  const { planFixes } = await import('../../fix/plan-fixes.js');
  const { fix, step } = finding.suggestions[0]!;
  const files = snapshot(source);
  const plan = await planFixes({ ...job, scope: filesOf(finding) }, await analyse(job, files), {
    isUnsafe: fix !== 'safe',
    steps: step === undefined ? undefined : [step],
    fullConfig: job.config,
    selects: ({ rule, symbol }) => rule === finding.rule && symbol === finding.symbol,
  });
  const changes = fileChanges(files, plan.changes).map(({ file, before, after }) => {
    const absolute = path.join(job.root, file);
    const document = documents.open.get(absolute);
    // Most clients keep a byte-order mark out of the text. For the others it counts as a character.
    const bom = document?.getText().startsWith('\uFEFF') ? '\uFEFF' : '';
    return {
      uri: documents.uriOf(absolute),
      version: document?.version ?? null,
      isNew: !before,
      edits: editsBetween(before ? bom + decode(before).text : '', bom + decode(after).text),
    };
  });
  if (changes.length === 0) return { refusal: plan.declined[0]?.reason ?? 'there is nothing left to fix' };
  // Neovim names its resource operations but not `documentChanges`, the only form that they have.
  const canCreate = client.resourceOperations?.includes('create') ?? false;
  if (changes.some(({ isNew }) => isNew) && !canCreate)
    return { refusal: 'it needs a new file, which this editor cannot create. Run archlint --fix' };
  if (!client.documentChanges && !canCreate)
    return { edit: { changes: Object.fromEntries(changes.map(({ uri, edits }) => [uri, edits])) } };
  const documentChanges = changes.flatMap(({ uri, version, isNew, edits }) => [
    ...(isNew ? [CreateFile.create(uri)] : []),
    TextDocumentEdit.create({ uri, version }, edits),
  ]);
  return { edit: { documentChanges } };
}

/** Whole lines, so that the cursor and the marks elsewhere stay where they are. */
function editsBetween(before: string, after: string): TextEdit[] {
  const spans: { start: number; end: number; text: string }[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffLines(before, after)) {
    if ((added || removed) && spans.at(-1)?.end !== offset) spans.push({ start: offset, end: offset, text: '' });
    if (!added) offset += value.length;
    if (added) spans.at(-1)!.text += value;
    if (removed) spans.at(-1)!.end = offset;
  }
  const document = TextDocument.create('', '', 0, before);
  return spans.map(({ start, end, text }) =>
    TextEdit.replace({ start: document.positionAt(start), end: document.positionAt(end) }, text),
  );
}
