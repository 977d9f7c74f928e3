// Small made-up files in each format. All hold the same twenty samples, whose mean is zero and whose peak is 125 gal.

const HALF = [1.5, -20.25, 125, -60, 7.75, 33, -101.5, 0.25, 12, -9];
export const GAL = [...HALF, ...HALF.map((value) => -value).reverse()];

const wrap = (cells, perLine) =>
  cells.map((cell, i) => cell + ((i + 1) % perLine === 0 || i === cells.length - 1 ? "\n" : "")).join("");
const fixed = (values, width, decimals, perLine) =>
  wrap(
    values.map((value) => value.toFixed(decimals).padStart(width)),
    perLine,
  );
const rows = (format) => GAL.map((value, i) => `${format((i / 100).toFixed(2), value, i)}\n`).join("");
const zeros = (count, set = {}) => Array.from({ length: count }, (_, i) => set[i] ?? 0);

const inG = (times) => GAL.map((value) => (times * value) / 980.665);

export const MADE_UP = {
  knet: `Origin Time       2003/04/05 06:07:00\nLat.              36.000\nLong.             140.000\nMag.              6.1\nStation Code      XYZ001\nStation Lat.      36.1000\nStation Long.     140.0000\nSampling Freq(Hz) 100Hz\nDuration Time(s)  0.2\nDir.              N-S\nScale Factor      2000(gal)/8000\nMax. Acc. (gal)   125.000\nMemo.\n${fixed(
    GAL.map((value) => 4 * value + 900),
    9,
    0,
    8,
  )}`,
  knetCsv: `#K-NET CSV\n#OriginTime,Latitude,Longitude,Depth(km),Magnitude\n#2003/04/05 06:07:00,36.0,140.0,10,6.1\n#Code,Latitude,Longitude,Height(m)\n#XYZ001,36.1,140.0,5\n#SamplingFrequency(Hz)\n#100\n#DurationTime(s)\n#0.2\n#Offset\n#N-S(gal)\n#2.50\n#Time,RelativeTime(s),N-S(gal)\n${rows((t, value) => `2003/04/05 06:07:0${t},${t},${(value + 2.5).toFixed(2)}`)}`,
  jma: `SITE CODE= 123架空市,36.0,140.0,10,6.1,37716.2\n LAT.= 36.1\n LON.= 140.0\n SAMPLING RATE= 100Hz\n UNIT  = gal(cm/s/s)\nINITIAL TIME = 2003 04 05 06 07 00\n NS,EW,UD\n${rows((_, value) => `${value.toFixed(3)},1.000,2.000,`)}`,
  peer: `PEER NGA STRONG MOTION DATABASE RECORD\nMade Up, 4/5/2003, Nowhere, 90\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS=   20, DT=   .0100 SEC\n${wrap(
    GAL.map((value) => (value / 980.665).toExponential(9).padStart(17)),
    5,
  )}`,
  railway: `made_G2.dat     max=125.0(gal)\n    20   0.01000\n${rows((t, value) => `  ${t}  ${value.toExponential(6)}`)}`,
  esm: `EVENT_NAME: MADE_UP\nEVENT_ID: X1\nSAMPLING_INTERVAL_S: 0.01\nNDATA: 20\nSTREAM: HNE\nUNITS: cm/s^2\nPGA_CM/S^2: 125.0\nDATA_TYPE: ACCELERATION\n${rows((_, value) => value.toFixed(4))}`,
  csmip: `Corrected accelerogram  1-2-3  Chan  1:  90 Deg\nChan  1:  90 Deg\nPeak acceleration =  125.000  cm/sec/sec\n  20 points of accel data equally spaced at  .010 sec, in cm/sec2. (8f10.5)\n${fixed(GAL, 10, 5, 8)}  20 points of veloc data\n${fixed(zeros(20), 10, 5, 8)}/&\n`,
  cosmos: `Corrected acceleration (Format v01.20 with 13 text lines)\nProcessed: x, Max = 125.000 cm/sec2\n 100 Real-header values follow on  20 lines, Format= (5F15.6)\n${fixed(zeros(100, { 61: 10 }), 15, 6, 5)}  20 acceleration pts, units=cm/sec2(04),Format=(8F10.5)\n${fixed(GAL, 10, 5, 8)}End-of-data for ChanHNE\n`,
  smc: `2 CORRECTED ACCELEROGRAM\n*\nX\n 2003 04 05 Made up\n*\nstation = Nowhere component= 90\nepicentral dist = 11.0 pk = 125.0\n*\n*\n*\n*\n${fixed(zeros(48, { 12: 90, 15: 1, 16: 20 }), 10, 0, 8)}${fixed(zeros(50, { 1: 100 }), 15, 3, 5)}|note\n${fixed(GAL, 10, 5, 8)}`,
  geonet: `Corrected accelerogram 1 GNS Science\nNumber of points  20\nInstrument corrected data at 0.010 sec intervals\nComponent N90E\nAcceleration:  peak 1250.0 mm/s/s\n${fixed(zeros(100), 8, 0, 10)}${fixed([...GAL.map((value) => 10 * value), ...zeros(40)], 8, 2, 10)}`,
  cwb: `#StationCode: XYZ\n#RecordLength(sec): 0.20\n#SampleRate(Hz): 100\n#AmplitudeUnit: gal.\n#AmplitudeMAX. N: 125.000~ -125.000\n#DataSequence: Time N(+)\n${rows((t, value) => `  ${t}  ${value.toFixed(3)}`)}`,
  csmipVolume1: `Uncorrected Accelerogram Data\nMade up, Apr 5, 2003\nStation No. 123   35.000N, 120.000W\nChan  1: 360 Deg\nNo. of Points =     20\n    1  100\n    20 Accelerogram points at 100 pts/sec in units of g .      Format: (6f13.9)\n${fixed(inG(1), 13, 9, 6)}/&\n`,
  renadic: `UNCORRECTED ACCELEROGRAM DATA\n1\n04/05/2003 06:07:00 (GMT)\nCHAN  1: EW       (STA CHN:  1)\nUNIVERSIDAD DE CHILE - RENADIC\nNO. OF POINTS =     20\nUNITS OF UNCOR ACCEL ARE SEC AND G/10.\n    1    1\n${fixed(
    inG(10).flatMap((value, i) => [i / 100, value]),
    12,
    8,
    10,
  )}/&\n`,
  bhrc: `* VOL1DS FILE:  1/01\nInst Type = X\nOrigin Time : 2003/04/05   06:07:00\n\nL\n\nCOMP L1\nNowhere   Station   37.000 N 45.000 E\nEpicenter 37.100 N 45.000 E  Mw6.1\n\nNO. OF POINTS =     20      DURATION =   0.200\nUNITS ARE SECONDS AND G/10\n\n${fixed(zeros(100), 5, 0, 16)}${fixed(zeros(50, { 8: 100 }), 13, 3, 8)}${fixed(inG(10), 13, 9, 10)}/&\n`,
  geonetVolume1: `Uncorrected accelerogram 1 GNS Science\nNumber of points  20\nRaw readings in units of 1.00 mm/s/s  at intervals of 0.010 s\nComponent N90E\n${fixed(zeros(100), 8, 0, 10)}${fixed(
    GAL.map((value) => 10 * value),
    8,
    2,
    10,
  )}`,
  usc: `CORRECTED ACCELEROGRAM  X1 COMP N10W   FILE   0  CORRESPONDING T\nFILE     0 OF UNCORRECTED ACCELEROGRAM DATA OF VOLUME I:\nMADE UP EARTHQUAKE\nAPR 05, 2003\nPEAK ACCELERATION =   125.00000  CMS/SEC/SEC AT\n    1    1\n    20 POINTS OF ACC DATA EQUALLY SPACED AT   .010 SEC.\n${fixed(GAL, 10, 3, 8)}`,
  afad: `STRONG GROUND MOTION RECORDS OF TURKIYE\nEARTHQUAKE DATE : 2003/04/05 06:07:00 (GMT)\nNUMBER OF DATA : 20\nSAMPLING INTERVAL (sec) : 0.01\nRAW PGA VALUES (gal) : (N-S) 125\n   N-S   E-W   U-D\n${rows((_, value) => `  ${value.toFixed(3)}  1.000  -2.000`)}`,
  asa: `ARCHIVO ESTANDAR DE ACELERACION:\nORIENTACION C1-C6 (rumbo;orientacion) : /N00E/V\nINTERVALO DE MUESTREO, C1-C6 (s) : /0.01/0.01\nNUM. TOTAL DE MUESTRAS, C1-C6 : /20/20\nUNIDADES DE LOS DATOS : Gal (cm/s/s)\nDATOS DE ACELERACION:\n---------+---------+\n   CANAL-1   CANAL-2\n---------+---------+\n${fixed(
    GAL.flatMap((value) => [value, -1]),
    10,
    5,
    2,
  )}`,
  itaca: `Event Date & Time : 2003-04-05 06:07:00\nStation Code / Name : 1 / Nowhere\nOrientation : WE\nTime Increment (s) : 0.01\nNumber of Data : 20\nPGA (m/s/s) : 1.25E+00\nAccelaration time series in m/s/s\n${wrap(
    GAL.map((value) => (value / 100).toExponential(8).padStart(14)),
    5,
  )}`,
  csmnc: `001\nMADE UP EARTHQUAKE\nOBSERVING POINT: GROUND\nCOMP. EW\nCORRECTED ACCELERATION   UNIT: CM/SEC/SEC\nNO. OF POINTS:  20  EQUALLY SPACED INTERVALS OF:  0.01  SEC\nPEAK VALUE:  125.000\nCSMNC\n\n${fixed(GAL, 13, 4, 8)}`,
  fortran: `Made up NS, in gal\n  20  0.01\n(8F7.2)\n${fixed(GAL, 7, 2, 8)}`,
  table: `time (s),acc (gal)\n${rows((t, value) => `${t},${value}`)}`,
};

export const tableOf = (heading, format) => heading + rows(format);

const SAC_REALS = Array.from({ length: 70 }, (_, i) => (i === 0 ? 0.01 : -12345));
const sacIntegers = (set) => Array.from({ length: 40 }, (_, i) => ({ 6: 6, 9: 20, 15: 1, 35: 1, ...set })[i] ?? -12345);
const sacWords = (channel) => `${"XYZ".padEnd(160)}${channel.padEnd(32)}`;

/** In gal. */
export function sacFile({ isLittle = true, channel = "HNE", integers } = {}) {
  const bytes = Buffer.alloc(632 + 4 * GAL.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  for (const [i, value] of SAC_REALS.entries()) view.setFloat32(4 * i, value, isLittle);
  for (const [i, value] of sacIntegers(integers).entries()) view.setInt32(280 + 4 * i, value, isLittle);
  bytes.write(sacWords(channel), 440);
  for (const [i, value] of GAL.entries()) view.setFloat32(632 + 4 * i, value, isLittle);
  return bytes;
}

export const SAC_TEXT = `${fixed(SAC_REALS, 15, 2, 5)}${fixed(sacIntegers(), 10, 0, 5)}${sacWords("HNE").match(/.{24}/g).join("\n")}\n${fixed(GAL, 15, 4, 5)}`;
