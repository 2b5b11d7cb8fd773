export { line } from './line.js';
export { receipt } from './receipt.js';
