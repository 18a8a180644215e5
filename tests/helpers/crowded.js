// The tests crowd the cores, so a harness in their process would find most runs disturbed, and do each three
// times. So it overlooks the wait for a core. A test of that rule calls `mindWaiting`.
import { onTestFinished } from 'vitest';
import { TOLERANCE } from '../../dist/harness/run/to-record.js';

const { waitShare } = TOLERANCE;
TOLERANCE.waitShare = Infinity;

export function mindWaiting() {
  TOLERANCE.waitShare = waitShare;
  onTestFinished(() => {
    TOLERANCE.waitShare = Infinity;
  });
}
