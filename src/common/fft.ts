import FFT from "fft.js";
import { cos, sin } from "./elementary.ts";

const transforms = new Map<number, FFT>();

function portable(size: number): FFT {
  const fft = new FFT(size);
  // The library fills its table with the platform's sine and cosine.
  for (let i = 0; i < fft.table.length; i += 2) {
    fft.table[i] = cos((Math.PI * i) / size);
    fft.table[i + 1] = -sin((Math.PI * i) / size);
  }
  return fft;
}

/** The transform of one size, whose tables are made once. */
export function fftOf(size: number): FFT {
  const fft = transforms.get(size) ?? portable(size);
  transforms.set(size, fft);
  return fft;
}
