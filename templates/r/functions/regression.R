# What all regressions share: the model matrix of a formula, the fit, and contrasts of its coefficients.
#
# A `model` (logistic(), cox() and so on) is a list:
#   statistic, link   what an effect is called, and its scale
#   fit(x, y, d)      fits the columns x, of which the first is the constant, and gives coefficients, covariance and,
#                     as functions, log_likelihood() and any df(contrasts)
#   maximum(x, y, d)  optionally, a quicker fit that gives only log_likelihood()
#   finite(x, y, d)   the rows that no coefficient predicts perfectly. The limit of the fit is the fit to these
#   takes_aside       whether fit() is also given the responses of the other rows
#   strata            variables whose combinations each have their own baseline

regression <- function(formula, d, groups, model, curve = NULL) {
  terms <- delete.response(terms(formula))
  y <- eval(formula[[2]], d, environment(formula))
  frame <- d[all.vars(terms)]
  for (name in names(frame)[!vapply(frame, is.numeric, NA)]) {
    x <- as_factor(frame[[name]])
    if (nlevels(x) < 2) levels(x) <- c(levels(x), paste(levels(x), "(no other level)"))
    frame[[name]] <- relevel(x, if (name == groups$arm) groups$control else levels(droplevels(x))[1])
  }
  fit <- list(model = model, groups = groups, d = d, frame = frame, terms = terms, y = if (is.logical(y)) y + 0 else y)
  fit$curve <- curve_columns(curve, frame)
  fit$x <- model_matrix(fit, frame)
  # With a shared control the subgroup has no effect of its own, but only its interaction with the arm.
  fit$absent <- if (groups$shared_control) which(colSums(term_contrasts(fit, groups$subgroup)) > 0) else integer()
  fit$x[, fit$absent] <- 0
  fit$typical <- lapply(setNames(nm = names(frame)), function(name) {
    x <- frame[[name]]
    if (is.factor(x)) prop.table(tabulate(x, nlevels(x)) > 0)[-1] else encoded(fit, name, mean(x))
  })
  c(fit, fit_columns(fit, fit$x))
}

model_matrix <- function(fit, frame) {
  if (!is.null(fit$curve)) frame[[fit$curve$variable]] <- fit$curve$columns(frame[[fit$curve$variable]])
  model.matrix(fit$terms, frame)
}

# A number as a straight line or as a restricted (natural) cubic spline, whose first column is the number itself.
# A count of knots puts them at Harrell's quantiles.
curve_columns <- function(curve, frame) {
  if (is.null(curve)) return(NULL)
  knots <- curve[["knots"]]
  if (length(knots) == 1) {
    outer <- c(0.1, 0.05, 0.05, 0.05, 0.025)[knots - 2]
    knots <- quantile(frame[[curve$variable]], seq(outer, 1 - outer, length.out = knots))
  }
  bends <- function(x) splines::ns(x, knots = knots[-c(1, length(knots))], Boundary.knots = range(knots))[, -1, drop = FALSE]
  c(curve, columns = if (length(knots)) function(x) cbind(x, bends(x)) else identity)
}

# Centred and scaled columns without the redundant ones, and what is needed to take a contrast to them.
basis_of <- function(x, strata) {
  centre <- c(0, colMeans(x)[-1])
  z <- x[, -1, drop = FALSE]
  z <- z - (rowsum(z, strata) / as.vector(table(droplevels(strata))))[as.integer(droplevels(strata)), , drop = FALSE]
  spread <- sqrt(colMeans(z^2))
  constant <- spread <= 1e-10 * abs(centre[-1])
  z[, constant] <- 0
  spread[constant] <- 1
  z <- cbind(1, sweep(z, 2, spread, "/"))
  decomposition <- qr(z)
  kept <- sort(decomposition$pivot[seq_len(decomposition$rank)])
  null <- diag(ncol(z))[, -kept, drop = FALSE]
  if (ncol(null)) null[kept, ] <- -qr.coef(decomposition, z[, -kept, drop = FALSE])[kept, ]
  scaled <- function(contrasts) sweep(contrasts - outer(contrasts[, 1], centre), 2, c(1, spread), "/")
  list(x = unname(z[, kept, drop = FALSE]), kept = kept, null = null, scaled = scaled, spread = c(1, spread))
}

fit_columns <- function(fit, x) {
  strata <- strata_of(fit$d, fit$model[["strata"]])
  whole <- basis <- basis_of(x, strata)
  used <- seq_len(nrow(x))
  response <- function() if (is.matrix(fit$y)) fit$y[used, ] else fit$y[used]
  while (!is.null(fit$model[["finite"]])) {
    finite <- fit$model$finite(basis$x, response(), fit$d[used, , drop = FALSE])
    if (all(finite)) break
    used <- used[finite]
    if (!length(used)) return(list(whole = whole, used = used, log_likelihood = function() 0))
    basis <- basis_of(x[used, , drop = FALSE], strata[used])
  }
  fitter <- function(...) fit$model$fit(basis$x, response(), fit$d[used, , drop = FALSE], ...)
  found <- if (isTRUE(fit$model[["takes_aside"]])) fitter(fit$y[-used, , drop = FALSE]) else fitter()
  c(list(whole = whole, basis = basis, used = used), found)
}

encoded <- function(fit, name, value) {
  x <- fit$frame[[name]]
  if (is.factor(x)) return(as.numeric(levels(x) == value)[-1])
  if (identical(name, fit$curve$variable)) as.vector(fit$curve$columns(value)) else value
}

# The row of the model matrix with the values `at`. Other numbers are at their means, and other levels weigh equally.
point <- function(fit, at = list()) {
  values <- fit$typical
  for (name in names(at)) values[[name]] <- encoded(fit, name, at[[name]])
  within <- attr(fit$terms, "factors")
  product <- function(term) Reduce(function(a, b) as.vector(outer(a, b)), values[rownames(within)[within[, term] > 0]])
  rbind(replace(c(1, unlist(lapply(seq_len(ncol(within)), product))), fit$absent, 0))
}

setting <- function(name, value) if (length(name)) setNames(list(value), name) else list()

difference <- function(fit, name, value, reference, at = list()) {
  point(fit, c(at, setting(name, value))) - point(fit, c(at, setting(name, reference)))
}

# The hypothesis that the term of these variables is not needed.
term_contrasts <- function(fit, variables) {
  within <- attr(fit$terms, "factors") > 0
  term <- which(apply(within, 2, function(has) setequal(rownames(within)[has], variables)))
  diag(ncol(fit$x))[attr(fit$x, "assign") == term, , drop = FALSE]
}

# As much of a hypothesis as the data determines, as weights of the fitted coefficients. It may have no rows.
# They combine the given rows in echelon form, so that they mean the same in each imputed dataset.
testable <- function(basis, contrasts) {
  weights <- basis$scaled(contrasts)
  if (ncol(basis$null) && nrow(weights)) {
    sizes <- pmax(sqrt(rowSums(weights^2)), 1e-300)
    parts <- svd((weights / sizes) %*% basis$null, nu = nrow(weights))
    mixes <- t(parts$u[, seq_len(nrow(weights)) > sum(parts$d > 1e-7), drop = FALSE])
    mixes[abs(mixes) < 1e-9] <- 0
    leading <- qr(mixes)$pivot[seq_len(nrow(mixes))]
    weights <- if (nrow(mixes)) sizes[leading] * solve(mixes[, leading], mixes) %*% (weights / sizes) else weights[0, , drop = FALSE]
  }
  weights[, basis$kept, drop = FALSE]
}

df_of <- function(fit, weights) if (is.null(fit[["df"]])) Inf else fit$df(weights)

linear_estimate <- function(fit, weights) {
  list(value = sum(weights * fit$coefficients), se = sqrt(drop(weights %*% fit$covariance %*% t(weights))), df = df_of(fit, weights))
}

by_likelihood <- function(fit) identical(fit$model[["test"]], "likelihood_ratio")

effect <- function(fit, contrast, ..., statistic = fit$model$statistic, likelihood = by_likelihood(fit)) {
  weights <- if (any(contrast != 0)) testable(fit$basis, contrast)
  if (!NROW(weights)) return(result(statistic, NA, ...))
  found <- linear_estimate(fit, weights)
  row <- wald(statistic, found$value, found$se, fit$groups$confidence, found$df, fit$model$link != "identity", ...)
  if (!is.null(fit[["interval"]])) row[[1]][c("lower", "upper")] <- exp(fit$interval(weights, fit$groups$confidence))
  if (likelihood) row[[1]]["p"] <- list(attempt(likelihood_test(fit, statistic, contrast))[[1]]$p)
  row
}

hypothesis <- function(fit, statistic, contrasts, ..., likelihood = by_likelihood(fit)) {
  if (likelihood) return(attempt(likelihood_test(fit, statistic, contrasts, ...)))
  weights <- testable(fit$basis, contrasts)
  if (!nrow(weights)) return(result(statistic, NA, ...))
  covariance <- weights %*% fit$covariance %*% t(weights)
  row <- attempt(joint_wald(statistic, weights %*% fit$coefficients, covariance, df_of(fit, weights), ...))
  if (length(row) && !is.null(fit[["f_test"]])) row[[1]][c("value", "p", "df")] <- fit$f_test(weights)
  row
}

likelihood_only <- function(model) if (is.null(model[["maximum"]])) model else replace(model, "fit", model["maximum"])

# The greatest log likelihood at which the contrasts are zero.
likelihood_under <- function(fit, contrasts) {
  fit$model <- likelihood_only(fit$model)
  fit_columns(fit, cbind(1, fit$x[, -1, drop = FALSE] %*% MASS::Null(t(contrasts[, -1, drop = FALSE]))))$log_likelihood()
}

likelihood_test <- function(fit, statistic, contrasts, ..., smaller = likelihood_under(fit, contrasts)) {
  df <- nrow(testable(fit$whole, contrasts))
  if (!df) return(result(statistic, NA, df = 0, ...))
  if (!is.null(fit[["chi_square"]])) return(chi_square(statistic, fit$chi_square(testable(fit$basis, contrasts)), df, ...))
  chi_square(statistic, max(2 * (fit$log_likelihood() - smaller) / field(fit, "dispersion", 1), 0), df, ...)
}

# The minimum of `objective` by Newton's method with numerical derivatives, to 1e-6 of a standard error, and the
# Hessian there. It finishes what a package's optimiser leaves at four or five digits.
polished <- function(objective, at, what, curvature = hessian_of(objective, at)) {
  safe <- function(at) tryCatch(if (is.finite(value <- objective(at))) value else Inf, error = function(error) Inf)
  steps <- diag(length(at))
  last <- Inf
  for (iteration in 1:60) {
    slope <- apply(steps * 1e-4, 2, function(h) objective(at + h) - objective(at - h)) / 2e-4
    axes <- eigen(curvature, symmetric = TRUE)
    step <- -drop(axes$vectors %*% (crossprod(axes$vectors, slope) / pmax(abs(axes$values), 1e-8)))
    left <- -sum(step * slope)
    if (left < 1e-12) {
      curvature <- hessian_of(objective, at + step, axes$vectors, pmin(0.005 / sqrt(abs(axes$values)), 0.002))
      if (min(eigen(curvature, symmetric = TRUE)$values) <= 0) break
      return(list(at = at + step, value = objective(at + step), hessian = curvature))
    }
    step <- step / max(1, abs(step))
    if (left > 1e-6) {
      now <- objective(at)
      for (halving in 1:30) if (safe(at + step) > now) step <- step / 2 else break
    }
    at <- at + step
    if (left > last / 10) curvature <- hessian_of(objective, at)
    last <- if (left > last / 10) Inf else left
  }
  not_converged(what)
}

# By differences along `axes`. Those of an earlier Hessian keep the small curvatures accurate beside the large ones.
hessian_of <- function(objective, at, axes = diag(length(at)), h = rep(1e-3, length(at))) {
  steps <- sweep(axes, 2, h, "*")
  centre <- objective(at)
  bend <- function(step) objective(at + step) + objective(at - step) - 2 * centre
  bends <- diag(apply(steps, 2, bend), length(at))
  for (i in seq_along(at)) for (j in seq_len(i - 1)) {
    bends[i, j] <- bends[j, i] <- (bend(steps[, i] + steps[, j]) - bends[i, i] - bends[j, j]) / 2
  }
  axes %*% (bends / outer(h, h)) %*% t(axes)
}
