import FFT from "fft.js";

const transforms = new Map<number, FFT>();

/** The transform of one size, whose tables are made once. */
export function fftOf(size: number): FFT {
  const fft = transforms.get(size) ?? new FFT(size);
  transforms.set(size, fft);
  return fft;
}
