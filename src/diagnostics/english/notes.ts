/** What the note column of a table may hold. */
export const notes = {
  // Excluded cases. The first has two forms: for the row's own values, and for a value from another table.
  "survivors-only":
    "[collapsed cases are excluded{isOwn?|}, so means, shares and fits describe the survivors alone][what is looked up in {table} excludes collapsed cases, and describes the survivors]",
  "survivors-ranked":
    "collapsed cases are excluded, so means, shares and fits describe the survivors alone, as do percentiles of anything but a peak or a ductility",
  "some-collapses-excluded": "collapsed cases enter, but some of them are among those that a blank excludes",
  "collapses-as-given":
    "a collapse may enter with the value at which the plugin stopped, unless its ifCollapsed says otherwise",
  "collapses-as-numbers": "collapsed cases enter, as the number that the formula gives for an infinite response",
  "collapse-exceeds": "a collapse that leaves the condition blank counts as exceeding",
  "rank-on-collapse": "an extreme or a percentile that falls on a collapse is blank",
  "blank-limit": "a structure whose value in the inventory is blank is excluded, with any of its collapses",
  "no-case-passes": "no case of this row of the inventory passes the where",
  "all-excluded": "every case of the group is excluded",
  "fits-excluded":
    "it leaves out {count:grouped} fit{count?|s} of {table} that gave no value, and so may be biased; that table's note says why",
  "excluded-compared":
    "a comparison counts the cases that are excluded: it takes the statistic as infinite, or is blank if that is not known",

  "group-of-one": "a group of one has no sd",
  "approximate-percentiles": "percentiles are approximate",
  "median-not-positive":
    "there is no median or dispersion, since {count:grouped} value{count?|s} of zero or less can have no logarithm",

  "fit-few-rows": "{rows:grouped} usable row{rows?|s} cannot give {terms:grouped} coefficient{terms?|s}",
  "fit-exact": "as many rows as coefficients leave no standard error",
  "fit-singular":
    "singular fit: the term {name} ({formula}) is zero or repeats the terms before it; vary it, or drop it",
  "fit-diverges":
    "the fit did not converge: {name} grows without end; fix it in the model, leave its term out, or give a start nearer the answer",
  "fit-fades":
    "the fit did not converge: it improves as {name} loses its effect, so the rows do not support that part of the model; fix {name}, or leave it out",
  "fit-unidentifiable":
    "the fit did not converge: the rows cannot tell {name}, which has no effect or trades off against another coefficient; fix it in the model, or change start",
  "fit-bad-start":
    "the fit could not start: the model has no value at some row for the coefficients in start; change them, or leave such rows out with where",
  "fit-not-converged": "the fit did not converge; give a start nearer the answer, or a model with fewer coefficients",
  "fit-negative-weights": "there is no fit: the weight is below zero in {count:grouped} row{count?|s}",
  "random-one-group":
    "there is no fit: a random intercept needs several groups, and the rows have one value of {column}",
  "random-single-rows": "there is no fit: each value of {column} has one row, so tau cannot be told from phi",
  "random-no-scatter": "there is no fit: the rows do not scatter within each value of {column}, so phi is zero",
  "random-few-groups": "there are only {count} groups of {column}, so tau is uncertain, and probably too low",
  "random-singular":
    "singular fit: tau is zero, since the groups of {column} differ no more than their own rows would make them",
  "random-not-resampled":
    "the intervals do not resample whole groups of {column}, and so may be too narrow for tau, the constant term, and terms that are the same throughout a group",
  "fold-unfit": "there is no cvRmse, since the fit fails without the rows whose {column} is {value}",
  "folds-too-many":
    "there is no cvRmse, since a model is fitted again for at most {most} groups, and crossValidate has {count:grouped}",
  "envelope-impossible": "there is no envelope: no coefficients put every row on one side; add a constant term",
  "envelope-not-unique": "other coefficients may give an envelope that is just as near to the rows",

  "fragility-not-boolean":
    "there is no fit: fragility must be true or false, as achievedDuctility > 4 is, and is another number in {count:grouped} row{count?|s}",
  "fragility-not-positive":
    "there is no fit: the intensity is zero or less in {count:grouped} row{count?|s}, and so has no logarithm",
  "fragility-separated":
    "there is no fit: the cases split cleanly at an intensity of {low}[ to {high}], so the dispersion cannot be told; add records, or intensities near there",
  "fragility-none-exceed": "there is no fit: no case exceeds the limit; add higher intensities",
  "fragility-all-exceed": "there is no fit: every case exceeds the limit; add lower intensities",
  "fragility-one-intensity": "there is no fit: all cases have one intensity; give several, and keep it out of by",
  "fragility-falling": "there is no fit: exceedance does not rise with the intensity",
  "fragility-not-converged": "there is no fit: the search did not converge",
  "median-below-range": "the median lies below every intensity of the cases, and so is extrapolated",
  "median-above-range": "the median lies above every intensity of the cases, and so is extrapolated",
  "intensities-rounded": "the intensities are so many that each is rounded, by up to {percent}%",
  "cloud-not-rising": "there is no dispersion or median, since the response does not rise with this measure",
  "risk-without-curve": "there is no annual rate, since the row has no median and dispersion above zero",
  "hazard-starts-late":
    "the hazard curve starts where the fragility still matters, and weaker motions would add about {percent}% to the rate; extend it to lower intensities",
  "hazard-ends-early":
    "the hazard curve ends where the fragility is still below 1, and stronger motions may add up to {percent}% to the rate; extend it to higher intensities",
  "sensitivity-no-variance": "there are no indices, since the drawn parameters do not change the value",
  "samples-excluded":
    "samples are left out if a case of theirs has no value or is not selected by where, so the indices may be biased",

  "interval-one-cluster": "there is no interval, since it rests on one earthquake or recording",
  "interval-few-clusters":
    "there is no interval, since some of the rows that it reads rest on too few earthquakes or recordings; make its source by event, or by larger groups",
  "interval-of-extremes":
    "there is no interval, since a few extreme records decide an envelope, and new ones may pass it",
  "interval-failed-fits": "there is no interval, since the fit failed in too many resamples",
  "interval-no-scatter": "there is no interval, since every resample gives the same value, although its cases differ",
  "interval-not-resampled":
    "there is no interval, since it reads a value that is not resampled, such as a count or a percentile, or one that is blank in many resamples",
  "column-not-resampled": "{name} has no interval, since it reads {read}, which is not resampled",
  "column-ends-taken": "{name} has no interval, since the table has a column {ends:or} of its own",
  "interval-too-wide": "there is no interval, since the resamples scatter too widely to give one",
} as const;
