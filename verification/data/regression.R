# Writes regression-rows.csv and regression-fits.csv. Run it in this folder: Rscript regression.R
library(lme4)
set.seed(1)

# A made-up attenuation equation, with a term for each earthquake.
rows_of <- function(design, sizes) {
  quake <- rep(seq_along(sizes), sizes)
  mw <- round(runif(length(sizes), 5, 7.5), 1)[quake]
  r <- round(exp(runif(length(quake), log(2), log(150))), 1)
  w <- round(runif(length(quake), 0.3, 3), 2)
  between <- rnorm(length(sizes), 0, 0.35)[quake]
  y <- -3 + 0.9 * mw - 1.2 * log(sqrt(r^2 + 36)) + between + rnorm(length(quake), 0, 0.5 / sqrt(w))
  data.frame(design, quake, site = sample(8, length(quake), TRUE), mw, r, w, y = round(y, 4))
}
rows <- rbind(rows_of("balanced", rep(8, 12)), rows_of("unbalanced", c(1, 1, 2, 3, 3, 5, 8, 13, 21, 34, 2, 4, 6, 1, 9)))
write.csv(rows, "regression-rows.csv", row.names = FALSE, quote = FALSE)

exact <- lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-9), check.conv.singular = "ignore")
fit_at <- function(d, h, random) {
  d$x <- log(sqrt(d$r^2 + h^2))
  if (random) lmer(y ~ mw + x + (1 | quake), d, weights = w, REML = FALSE, control = exact) else lm(y ~ mw + x, d, weights = w)
}
# The nonlinear model also fits the depth h, by its profile likelihood.
fit_of <- function(d, random, nonlinear) {
  h <- if (nonlinear) optimize(function(h) -logLik(fit_at(d, h, random)), c(0.5, 40), tol = 1e-9)$minimum else 0
  model <- fit_at(d, h, random)
  list(model = model, h = h, coefficients = unname(summary(model)$coefficients[, 1:2]))
}
cv_rmse <- function(d, column, ...) {
  squares <- sapply(unique(d[[column]]), function(held) {
    fit <- fit_of(d[d[[column]] != held, ], ...)
    out <- d[d[[column]] == held, ]
    sum(out$w * (out$y - cbind(1, out$mw, log(sqrt(out$r^2 + fit$h^2))) %*% fit$coefficients[, 1])^2)
  })
  sqrt(sum(squares) / sum(d$w))
}

choices <- expand.grid(design = unique(rows$design), weighted = 0:1, random = 0:1, nonlinear = 0:1, stringsAsFactors = FALSE)
fits <- do.call(rbind, lapply(seq_len(nrow(choices)), function(i) with(choices[i, ], {
  d <- rows[rows$design == design, ]
  if (!weighted) d$w <- 1
  fit <- fit_of(d, random, nonlinear)
  errors <- if (nonlinear) rep(NA, 3) else fit$coefficients[, 2]
  values <- c(
    setNames(fit$coefficients[, 1], c("a", "b", "c")), h = if (nonlinear) fit$h else NA,
    setNames(errors, c("aSe", "bSe", "cSe")),
    tau = if (random) as.data.frame(VarCorr(fit$model))$sdcor[1] else NA,
    phi = if (random) sigma(fit$model) else NA,
    aic = AIC(fit$model) + 2 * nonlinear,
    firstTerm = if (random) ranef(fit$model)$quake[1, 1] else NA,
    cvByQuake = cv_rmse(d, "quake", random, nonlinear), cvBySite = cv_rmse(d, "site", random, nonlinear)
  )
  data.frame(choices[i, ], t(signif(values, 8)))
})))
write.csv(fits, "regression-fits.csv", row.names = FALSE, quote = FALSE, na = "")
