import { parentPort } from 'node:worker_threads';
import { runTask, type ParseTask } from './task.js';

parentPort!.on('message', (batch: ParseTask[]) => parentPort!.postMessage(batch.map(runTask)));
