# Repeated measures. nlme::gls() has no small-sample degrees of freedom, and is slow to reach four digits of an
# unstructured covariance. So the restricted likelihood is written out, to find the maximum and for the observed
# information behind Satterthwaite's and Kenward and Roger's methods. gls() then starts there, must find the same
# likelihood and no better, and gives the coefficients and their covariance.

# Adds `.time`, a category of the scheduled times, and `.occasion`, by which the covariance is indexed.
with_visits <- function(d, time, by_visit, schedule = NULL, occasions = schedule) {
  place <- function(times) vapply(d[[time]], function(x) which.min(abs(times - x)), 0L)
  if (!length(schedule)) schedule <- sort(unique(tied(d[[time]])))
  d$.time <- factor(place(schedule), seq_along(schedule), number_text(schedule))
  d$.occasion <- if (by_visit) place(occasions) else ave(seq_len(nrow(d)), d$.id, FUN = seq_along)
  d
}

repeated <- function(covariance, df = "infinite", ...) {
  fit <- function(x, y, d) {
    occasion <- if (covariance == "unstructured") as.integer(factor(d$.occasion)) else d$.occasion
    data <- data.frame(y = y, id = match(d$.id, unique(d$.id)), occasion = occasion)
    data$x <- x
    shape <- covariance_shape(covariance, lm.fit(x, y)$residuals, data$id, occasion)
    best <- restricted_maximum(x, y, split(seq_along(y), data$id), occasion, shape)
    v <- shape$matrix(best$at)
    gls <- function(method, tolerance) suppressWarnings(nlme::gls(
      y ~ 0 + x, data, method = method,
      correlation = switch(covariance,
        ar1 = nlme::corAR1(best$at[2], ~ occasion | id),
        compound_symmetry = nlme::corCompSymm(best$at[2], ~ 1 | id),
        unstructured = nlme::corSymm(cov2cor(v)[lower.tri(v)], ~ occasion | id)
      ),
      weights = if (covariance == "unstructured") nlme::varIdent(setNames(sqrt(diag(v) / v[1])[-1], 2:nrow(v)), ~ 1 | occasion),
      # The default, nlminb(), reports false convergence when it starts at the maximum.
      control = nlme::glsControl(opt = "optim", msTol = tolerance, msMaxIter = 500, apVar = FALSE)
    ))
    fit <- gls("REML", 1e-8)
    if (abs(best$deviance + 2 * c(logLik(fit))) > 1e-6) not_converged("gls()")
    best$pairs <- shape$pairs
    list(
      coefficients = coef(fit), covariance = if (df == "kenward_roger") best$adjusted else vcov(fit),
      reml = best, residuals = best$residuals, log_likelihood = function() c(logLik(gls("ML", 1e-14))),
      df = if (df != "infinite") function(weights) satterthwaite(best, weights),
      f_test = if (df == "kenward_roger") function(weights) kenward_roger(best, weights)
    )
  }
  list(statistic = "mean_difference", link = "identity", fit = fit, ...)
}

# The covariance matrix as a function of its parameters, with their typical sizes and a start from least squares.
covariance_shape <- function(covariance, residuals, id, occasion) {
  wide <- replace(matrix(0, max(id), max(occasion)), cbind(id, occasion), residuals)
  correlations <- 0.95 * cov2cor(crossprod(wide) + diag(1e-12 * var(residuals), ncol(wide)))
  lags <- abs(row(correlations) - col(correlations))
  if (covariance != "unstructured") {
    powers <- if (covariance == "ar1") lags else lags > 0
    start <- c(var(residuals), max(mean(correlations[powers == 1]), 0.1))
    return(list(matrix = function(at) at[1] * at[2]^powers, start = start, sizes = c(start[1], 1)))
  }
  pairs <- which(lower.tri(lags, diag = TRUE), arr.ind = TRUE)
  fill <- function(at) replace(replace(lags, pairs, at), pairs[, 2:1], at)
  sds <- sqrt(as.vector(tapply(residuals^2, occasion, mean)))
  sizes <- sds[pairs[, 1]] * sds[pairs[, 2]]
  list(matrix = fill, start = sizes * replace(correlations, lags == 0, 1)[pairs], sizes = sizes, pairs = pairs)
}

restricted_maximum <- function(x, y, people, occasion, shape) {
  # Those measured on the same occasions share a block of the covariance: `rows` has a column for each of them.
  patterns <- lapply(split(people, vapply(people, function(rows) paste(occasion[rows], collapse = " "), "")), function(same) {
    list(rows = do.call(cbind, same), seen = occasion[same[[1]]])
  })
  times <- function(blocks, z) {
    for (i in seq_along(patterns)) z[patterns[[i]]$rows, ] <- blocks[[i]] %*% matrix(z[patterns[[i]]$rows, ], nrow(blocks[[i]]))
    z
  }
  differentiate <- function(f, at) lapply(seq_along(at), function(i) {
    h <- replace(0 * at, i, 1e-5 * shape$sizes[i])
    Map(function(up, down) (up - down) / (2 * h[i]), f(at + h), f(at - h))
  })
  changes_at <- function(at) lapply(differentiate(function(at) list(shape$matrix(at)), at), `[[`, 1)
  fixed <- if (!is.null(shape$pairs)) changes_at(shape$start)
  solved <- function(at) {
    v <- shape$matrix(at)
    roots <- lapply(patterns, function(pattern) chol(v[pattern$seen, pattern$seen, drop = FALSE]))
    inverses <- lapply(roots, chol2inv)
    weighted <- times(inverses, cbind(x, y))
    wx <- weighted[, seq_len(ncol(x)), drop = FALSE]
    covariance <- solve(crossprod(x, wx))
    coefficients <- drop(covariance %*% crossprod(wx, y))
    spread <- cbind(wx %*% t(chol(covariance)), weighted %*% c(-coefficients, 1))
    slope <- 0 * v
    deviance <- (length(y) - ncol(x)) * log(2 * pi) - c(determinant(covariance)$modulus) + sum(y * spread[, ncol(spread)])
    for (i in seq_along(patterns)) {
      seen <- patterns[[i]]$seen
      rows <- patterns[[i]]$rows
      slope[seen, seen] <- slope[seen, seen] + ncol(rows) * inverses[[i]] - tcrossprod(matrix(spread[rows, ], length(seen)))
      deviance <- deviance + 2 * ncol(rows) * sum(log(diag(roots[[i]])))
    }
    changes <- if (is.null(fixed)) changes_at(at) else fixed
    list(gradient = vapply(changes, function(change) sum(slope * change) / 2, 0), covariance = covariance, deviance = deviance,
         coefficients = coefficients, roots = roots, inverses = inverses, wx = wx, changes = changes)
  }
  deviance <- function(at) tryCatch(solved(at)$deviance, error = function(error) Inf)
  at <- shape$start
  sizes <- outer(shape$sizes, shape$sizes)
  for (iteration in 1:60) {
    best <- solved(at)
    slopes <- differentiate(function(at) solved(at)[c("gradient", "covariance")], at)
    information <- sapply(slopes, `[[`, "gradient") * sizes
    axes <- eigen((information + t(information)) / 2, symmetric = TRUE)
    uncertainty <- axes$vectors %*% (t(axes$vectors) / abs(axes$values)) * sizes
    step <- drop(uncertainty %*% best$gradient)
    if (sum(step * best$gradient) < 1e-13 && min(axes$values) > 0) break
    if (iteration == 60) not_converged("the restricted likelihood")
    while (deviance(at - step) > best$deviance + 1e-7) step <- step / 2
    at <- at - step
  }
  slopes <- lapply(slopes, `[[`, "covariance")
  mixed <- function(matrices, i) Reduce(`+`, Map(`*`, matrices, uncertainty[i, ]))
  partners <- lapply(seq_along(at), mixed, matrices = best$changes)
  middles <- Map(function(pattern, inverse) {
    part <- function(v) v[pattern$seen, pattern$seen, drop = FALSE]
    Reduce(`+`, Map(function(a, b) part(a) %*% inverse %*% part(b), best$changes, partners))
  }, patterns, best$inverses)
  precision <- solve(best$covariance)
  bias <- best$covariance %*% crossprod(best$wx, times(middles, best$wx)) %*% best$covariance -
    Reduce(`+`, lapply(seq_along(at), function(i) slopes[[i]] %*% precision %*% mixed(slopes, i)))
  whiteners <- lapply(best$roots, function(root) t(solve(root)))
  c(best[c("coefficients", "covariance", "deviance")], list(
    at = at, uncertainty = uncertainty, slopes = slopes, adjusted = best$covariance + 2 * bias,
    residuals = drop(times(whiteners, y - x %*% best$coefficients))
  ))
}

# Satterthwaite's degrees of freedom, combined over several contrasts as by Fai and Cornelius (1996).
satterthwaite <- function(reml, weights) {
  separate <- crossprod(eigen(weights %*% reml$covariance %*% t(weights), symmetric = TRUE)$vectors, weights)
  df <- apply(separate, 1, function(w) {
    gradient <- vapply(reml$slopes, function(slope) drop(w %*% slope %*% w), 0)
    2 * drop(w %*% reml$covariance %*% w)^2 / drop(gradient %*% reml$uncertainty %*% gradient)
  })
  if (min(df) <= 2) min(df) else 2 * sum(df / (df - 2)) / (sum(df / (df - 2)) - length(df))
}

# The scaled F, its p-value and its degrees of freedom (Kenward and Roger 1997).
kenward_roger <- function(reml, weights) {
  q <- nrow(weights)
  estimates <- weights %*% reml$coefficients
  f <- sum(estimates * solve(weights %*% reml$adjusted %*% t(weights), estimates)) / q
  parts <- lapply(reml$slopes, function(slope) solve(weights %*% reml$covariance %*% t(weights), weights %*% slope %*% t(weights)))
  traces <- vapply(parts, function(part) sum(diag(part)), 0)
  a1 <- drop(traces %*% reml$uncertainty %*% traces)
  a2 <- sum(reml$uncertainty * crossprod(rbind(sapply(parts, c)), rbind(sapply(parts, function(part) c(t(part))))))
  b <- (a1 + 6 * a2) / (2 * q)
  g <- ((q + 1) * a1 - (q + 4) * a2) / ((q + 2) * a2)
  shares <- c(g, q - g, q + 2 - g) / (3 * q + 2 * (1 - g))
  expectation <- 1 / (1 - a2 / q)
  variance <- 2 / q * (1 + shares[1] * b) / ((1 - shares[2] * b)^2 * (1 - shares[3] * b))
  df <- 4 + (q + 2) / (q * variance / (2 * expectation^2) - 1)
  c(f_test(f * df / (expectation * (df - 2)), q, df), df = df)
}

measured_times <- function(fit) levels(droplevels(fit$d$.time))

at_each_time <- function(fit, rows) each(measured_times(fit), function(time) with_fields(rows(list(.time = time)), time = time))

against_first <- function(blocks) do.call(rbind, lapply(blocks[-1], function(block) block - blocks[[1]]))

time_effect <- function(fit) {
  hypothesis(fit, "time_effect", against_first(lapply(measured_times(fit), function(time) point(fit, list(.time = time)))))
}

# The effects at each time and their average, with the tests of the arms, of any subgroup, and of arm by time.
effects_by_time <- function(fit) {
  arms <- function(level, at) do.call(rbind, lapply(treated_arms(fit$d, fit$groups), arm_contrast, fit = fit, level = level, at = at))
  subgroup <- !is.null(fit$groups$subgroup)
  statistic <- if (subgroup) "interaction" else "test"
  alike <- function(at) if (subgroup) against_first(lapply(subgroup_levels(fit$d, fit$groups), arms, at = at)) else arms(NULL, at)
  times <- lapply(measured_times(fit), function(time) list(.time = time))
  c(at_each_time(fit, function(at) arm_effects(fit, at)), arm_effects(fit),
    hypothesis(fit, "arm_by_time", against_first(lapply(times, arms, level = NULL))),
    if (subgroup || length(treated_arms(fit$d, fit$groups)) > 1) c(
      at_each_time(fit, function(at) hypothesis(fit, statistic, alike(at))),
      hypothesis(fit, statistic, if (subgroup) do.call(rbind, lapply(times, alike)) else alike(list()))
    ))
}

covariates_by_time <- function(fit, covariates) {
  at_each_time(fit, function(at) each(covariates, function(name) {
    values <- if (is.factor(fit$frame[[name]])) levels(fit$frame[[name]]) else 0:1
    each(seq_along(values)[-1], function(i) {
      effect(fit, difference(fit, name, values[i], values[1], at), term = term_names(fit, name)[i - 1], likelihood = single_by_likelihood(fit))
    })
  }))
}

# The covariance parameters with Wald limits (on the log or Fisher's z scale), and the size and fit of the model.
model_summary <- function(fit) {
  reml <- fit$reml
  times <- measured_times(fit)
  parameters <- each(seq_along(reml$at), function(i) {
    value <- reml$at[i]
    se <- sqrt(reml$uncertainty[i, i])
    half <- c(-1, 1) * qnorm((1 + fit$groups$confidence) / 2) * se
    pair <- if (is.null(reml$pairs)) c("", "") else times[reml$pairs[i, ]]
    statistic <- if (is.null(reml$pairs)) c("residual_variance", "correlation")[i] else if (pair[1] == pair[2]) "residual_variance" else "covariance"
    limits <- switch(statistic, residual_variance = value * exp(half / value), covariance = value + half,
                     correlation = tanh(atanh(value) + half / (1 - value^2)))
    result(statistic, value, lower = limits[1], upper = limits[2], se = se, time = pair[1], term = if (statistic == "covariance") pair[2] else "")
  })
  sizes <- table(fit$d$.id)
  count <- length(reml$at)
  # A restricted likelihood depends on the units of the columns, which were scaled for the fit.
  deviance <- reml$deviance + 2 * sum(log(fit$basis$spread[fit$basis$kept]))
  independent <- -2 * c(logLik(lm(fit$y ~ 0 + fit$basis$x), REML = TRUE))
  c(with_fields(c(
    parameters, result("observations", sum(sizes)), result("observations_each", min(sizes), term = "min"),
    result("observations_each", mean(sizes), term = "mean"), result("observations_each", max(sizes), term = "max"),
    result("minus_2_log_likelihood", deviance), result("aic", deviance + 2 * count), result("bic", deviance + count * log(length(sizes)))
  ), rule = "mean"),
  hypothesis(fit, "model_test", diag(ncol(fit$x))[-1, , drop = FALSE], likelihood = FALSE),
  chi_square("independence", max(independent - reml$deviance, 0), count - 1))
}
