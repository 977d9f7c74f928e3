// Where a figure names a column, it may give a formula.

import type { FigureSpec } from "../../charts/figure-schema.ts";
import { unique } from "../../common/collections.ts";
import { COLUMN_NAME, namesIn } from "../../common/column-names.ts";
import { type Expression, parseExpression } from "../../tables/formulas/expression.ts";
import type { Formulas } from "../../tables/formulas/operations.ts";

export const textsOfFigure = ({ x, y, series, panels, along, band, behind, where = {} }: FigureSpec): string[] =>
  unique(
    [x, y, series, panels, along, band, behind, typeof where === "string" ? where : Object.keys(where)].flatMap(
      (each) => each ?? [],
    ),
  );

/** A figure's formulas, by their text. The name of a column is never parsed as one. */
export const formulasOfFigure = (
  figure: FigureSpec,
  columns: readonly string[],
  formulas: Formulas,
): Map<string, Expression> =>
  new Map(
    textsOfFigure(figure).flatMap((text) =>
      COLUMN_NAME.test(text) || columns.includes(text) ? [] : [[text, parseExpression(text, formulas)]],
    ),
  );

/** A superset of the columns that a figure reads. */
export const wordsInFigure = (figure: FigureSpec): string[] =>
  unique(textsOfFigure(figure).flatMap((text) => [text, ...namesIn(text)]));
