const INTERVAL_MILLISECONDS = 5000;

/** Tells how far a stage of work has come, as a share. Work that takes under five seconds says nothing. */
export function ticker(stage: string, onNotice: ((text: string) => void) | undefined): (share: number) => void {
  let last: number | undefined;
  return (share) => {
    const now = performance.now();
    last ??= now;
    if (now - last < INTERVAL_MILLISECONDS || share >= 1) return;
    last = now;
    onNotice?.(`${stage}: ${Math.floor(100 * share)}% done.`);
  };
}
