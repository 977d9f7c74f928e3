// The files that pass between quakesweep and a solver's program.

import { arrow, box, label } from "./diagram.ts";
import { BLUE, drawing, GREEN, ORANGE } from "./drawing.ts";

export const solverCase = (): string =>
  drawing("One case of a solver", 900, 190, [
    '<rect x="206" y="40" width="488" height="136" rx="8" fill="#f6f6f6" stroke="#777777" stroke-dasharray="5 4"/>',
    label(218, 60, "A new folder for each case, with your files and templates"),
    box([10, 80], BLUE, "quakesweep", "takes the next record\nand parameters"),
    box([360, 80], ORANGE, "Your program", "Python, OpenSees,\nCalculiX or any other"),
    box([710, 80], GREEN, "The run", "cases.csv, tables\nand the report"),
    arrow([190, 115], [360, 115]),
    label(245, 93, "case.json\nmotion.txt"),
    arrow([540, 115], [710, 115]),
    label(575, 93, "result.json\nkept files"),
  ]);
