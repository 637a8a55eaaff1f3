// Date and setInterval move only when the soak says so. That makes every cooldown exact, and lets hours pass for the
// sweepers. Timeouts stay real. This must be loaded before discord.js, which keeps the setInterval that it finds.
import { mock } from 'node:test';

mock.timers.enable({ apis: ['Date', 'setInterval'], now: Date.now() });

export function advance(milliseconds: number): void {
  mock.timers.tick(milliseconds);
}
