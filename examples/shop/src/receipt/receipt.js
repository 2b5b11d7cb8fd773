import { line } from './index.js';

export const receipt = (total) => line('Total', total);
