import type { Report } from '../../model/report.js';
import { printableJson } from '../printable.js';

export function formatJson(report: Report): string {
  return printableJson(report);
}
