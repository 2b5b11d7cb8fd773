import type { Format } from '../format.js';

export const formatHtml: Format = () => '';
