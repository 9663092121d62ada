# Generalised linear, linear and ordinal models, each as regression() takes it. Options are named as in the plan.

logistic <- function(...) generalised("odds_ratio", binomial(), ...)
log_binomial <- function(...) generalised("risk_ratio", binomial("log"), ...)
identity_binomial <- function(...) generalised("risk_difference", binomial("identity"), ...)
poisson_robust <- function(...) generalised("risk_ratio", poisson(), robust = TRUE, ...)
poisson_rate <- function(...) generalised("rate_ratio", poisson(), ...)
gamma_mean <- function(...) generalised("mean_ratio", Gamma("log"), ...)

generalised <- function(statistic, family, information = "observed", robust = FALSE, exposure = NULL, weights = NULL,
                        random = NULL, cluster = NULL, correlation = "exchangeable", ...) {
  bounded <- family$family == "binomial" && family$link != "logit"
  fit <- function(x, y, d) {
    offset <- log_exposure(d, exposure)
    fit <- converged_glm(x, y, family, offset, if (is.null(weights)) rep(1, nrow(d)) else d[[weights]])
    if (!is.null(random)) return(random_intercept(fit, x, y, factor(d[[random]]), offset, robust))
    if (!is.null(cluster)) return(gee(fit, x, y, factor(d[[cluster]]), offset, correlation))
    covariance <- if (robust) sandwich::sandwich(fit) else vcov(fit)
    if (bounded && information == "observed") {
      covariance <- solve(observed_information(x, y, fitted(fit), family$link))
      if (robust) covariance <- covariance %*% crossprod(sandwich::estfun(fit)) %*% covariance
    }
    dispersion <- summary(fit)$dispersion
    eta <- fit$linear.predictors
    list(
      coefficients = coef(fit), covariance = covariance, dispersion = dispersion,
      parameters = if (family$family == "Gamma") list(dispersion = dispersion),
      # Without the terms that no coefficient changes, so that a row which is predicted perfectly adds nothing.
      log_likelihood = function() switch(family$family,
        binomial = -deviance(fit) / 2, poisson = sum(fit$prior.weights * (y * eta - exp(eta))), Gamma = -sum(y * exp(-eta) + eta)
      )
    )
  }
  finite <- if (family$link == "logit") not_separated else if (family$link == "log" && family$family != "Gamma") with_events
  maximum <- if (family$link == "logit") function(x, y, d) {
    plain <- suppressWarnings(glm.fit(x, y, family = family, control = list(epsilon = 1e-12, maxit = 200)))
    if (!plain$converged) not_converged("glm()")
    value <- if (is.null(random)) plain$deviance / 2 else logistic_maximum(x, y, factor(d[[random]]), coef(plain))$value
    list(log_likelihood = function() -value)
  }
  list(statistic = statistic, link = family$link, fit = fit, maximum = maximum, finite = finite, ...)
}

log_exposure <- function(d, exposure) if (is.null(exposure)) numeric(nrow(d)) else log(d[[exposure]])

# Where a coefficient is infinite, glm() drives the fitted values that depend on it to 0 or 1.
limit_of_glm <- function(x, y, family) {
  suppressWarnings(glm.fit(x, as.numeric(y), family = family, control = list(epsilon = 1e-13, maxit = 60)))$fitted.values
}
not_separated <- function(x, y, d) abs(y - limit_of_glm(x, y, binomial())) > 1e-8
with_events <- function(x, y, d) limit_of_glm(x, y > 0, poisson()) > 1e-8

# glm() stops when the deviance settles, and takes its errors from the step before. It is started again from its own
# answer until the coefficients settle too.
converged_glm <- function(x, y, family, offset = numeric(length(y)), weights = rep(1, length(y))) {
  bounded <- family$family == "binomial" && family$link != "logit"
  start <- if (bounded) bounded_start(x, y, family) else if (family$family == "Gamma") c(log(mean(y)), numeric(ncol(x) - 1))
  for (restart in 1:50) {
    fit <- suppressWarnings(glm(y ~ 0 + x, family, weights = weights, offset = offset, start = start, epsilon = 1e-12, maxit = 200))
    if (!is.null(start) && max(abs(coef(fit) - start)) < 1e-10 * max(1, abs(start))) return(fit)
    start <- coef(fit)
  }
  not_converged("glm()")
}

observed_information <- function(x, y, risk, link) {
  crossprod(x, x * if (link == "log") (1 - y) * risk / (1 - risk)^2 else y / risk^2 + (1 - y) / (1 - risk)^2)
}

# With a log or identity link glm()'s Fisher scoring can oscillate, so it starts from the maximum by Newton's method.
# A barrier that fades keeps the risks within 0 and 1 on the way.
bounded_start <- function(x, y, family) {
  at <- c(family$linkfun(mean(y)), numeric(ncol(x) - 1))
  risk_at <- function(at) family$linkinv(drop(x %*% at))
  for (barrier in c(1e-2, 1e-4, 1e-6, 0)) {
    share <- y + barrier * (1 - 2 * y)
    value <- function(risk) if (all(risk > 0 & risk < 1)) sum(share * log(risk) + (1 - share) * log1p(-risk)) else -Inf
    for (iteration in 1:100) {
      risk <- risk_at(at)
      score <- crossprod(x, (share - risk) / (1 - risk) / if (family$link == "log") 1 else risk)
      step <- drop(solve(observed_information(x, share, risk, family$link), score))
      while (value(risk_at(at + step)) < value(risk) - 1e-9) step <- step / 2
      at <- at + step
      if (max(abs(step)) < 1e-12) break
    }
  }
  at
}

# GEE with sandwich errors and no small-sample correction. `fit` is the model of independent rows.
gee <- function(fit, x, y, cluster, offset, correlation) {
  independent <- list(coefficients = coef(fit), covariance = sandwich::vcovCL(fit, cluster, type = "HC0", cadjust = FALSE))
  if (correlation == "independent") return(independent)
  # A correlation that the largest cluster cannot have, at the start or at the end, gives way to independence.
  sizes <- table(cluster)
  possible <- function(alpha) isTRUE(alpha < 1 && 1 + (max(sizes) - 1) * alpha > 0)
  independent$parameters <- list(working_correlation = 0)
  pearson <- residuals(fit, "pearson")
  start <- (sum(rowsum(pearson, cluster)^2) - sum(pearson^2)) / sum(sizes * (sizes - 1)) / mean(pearson^2)
  if (!possible(start)) return(independent)
  rows <- order(cluster)
  colnames(x) <- seq_len(ncol(x))
  found <- geepack::geese.fit(
    x[rows, , drop = FALSE], y[rows], as.integer(cluster)[rows], offset[rows], family = family(fit),
    corstr = "exchangeable", b = coef(fit), alpha = start, gm = mean(pearson^2),
    control = geepack::geese.control(epsilon = 1e-9, maxit = 100)
  )
  alpha <- unname(found$alpha)
  if (!possible(alpha)) return(independent)
  if (found$error != 0) not_converged("geepack")
  list(coefficients = found$beta, covariance = found$vbeta, parameters = list(working_correlation = alpha))
}

negative_binomial_density <- function(y, eta, log_k) {
  size <- exp(-log_k)
  ifelse(y > 0, -log(y) - lbeta(size, pmax(y, 1e-300)), 0) + y * (eta + log_k) - (y + size) * log1p(exp(eta + log_k))
}

# MASS::glm.nb(), with errors from the observed information of the coefficients and the dispersion together.
negative_binomial <- function(exposure = NULL, random = NULL, cluster = NULL, correlation = "exchangeable", ...) {
  fit <- function(x, y, d) {
    offset <- log_exposure(d, exposure)
    plain <- converged_glm(x, y, poisson(), offset)
    if (!is.null(random)) return(random_negative_binomial(plain, x, y, factor(d[[random]]), offset))
    own <- seq_len(ncol(x))
    found <- list(coefficients = coef(plain), covariance = vcov(plain), parameters = list(dispersion = 0),
                  log_likelihood = function() sum(poisson_density(y, plain$linear.predictors)))
    if (sum((y - fitted(plain))^2 - y) > 0) {
      first <- suppressWarnings(MASS::glm.nb(y ~ 0 + x + offset(offset), start = coef(plain), maxit = 100))
      objective <- function(at) -sum(negative_binomial_density(y, drop(x %*% at[own]) + offset, at[-own]))
      best <- polished(objective, c(coef(first), -log(first$theta)), "the negative binomial model")
      found <- list(coefficients = best$at[own], covariance = solve(best$hessian)[own, own],
                    parameters = list(dispersion = exp(best$at[-own])), log_likelihood = function() -best$value)
      if (!is.null(cluster)) plain <- converged_glm(x, y, MASS::negative.binomial(exp(-best$at[-own])), offset)
    }
    if (is.null(cluster)) found else c(gee(plain, x, y, factor(d[[cluster]]), offset, correlation), found["parameters"])
  }
  list(statistic = "rate_ratio", link = "log", fit = fit, finite = with_events, ...)
}

poisson_density <- function(y, eta) y * eta - exp(eta) - lgamma(y + 1)

# With `transform = "log"` the formula's response is the logarithm.
linear <- function(transform = NULL, random = NULL, cluster = NULL, correlation = "exchangeable", ...) {
  fit <- function(x, y, d) {
    if (!is.null(random)) return(random_linear(x, y, factor(d[[random]])))
    fit <- lm(y ~ 0 + x)
    found <- if (!is.null(cluster)) gee(glm(y ~ 0 + x), x, y, factor(d[[cluster]]), numeric(nrow(d)), correlation) else list(
      coefficients = coef(fit), covariance = vcov(fit), df = function(weights) fit$df.residual,
      log_likelihood = function() c(logLik(fit)), parameters = list(residual_variance = sigma(fit)^2)
    )
    c(found, list(residuals = drop(y - x %*% found$coefficients)))
  }
  logged <- !is.null(transform)
  list(statistic = if (logged) "geometric_mean_ratio" else "mean_difference", link = if (logged) "log" else "identity", fit = fit, ...)
}

linear_robust <- function(...) {
  fit <- function(x, y, d) {
    fit <- lm(y ~ 0 + x)
    list(coefficients = coef(fit), covariance = sandwich::vcovHC(fit, "HC0"))
  }
  list(statistic = "risk_difference", link = "identity", fit = fit, ...)
}

# The fit of a model that has no constant, with a zero in its place.
without_constant <- function(coefficients, covariance, ...) {
  full <- diag(0, length(coefficients) + 1)
  full[-1, -1] <- covariance
  list(coefficients = c(0, coefficients), covariance = full, ...)
}

# ordinal::clm() or clmm(). Their coefficients are log odds of a higher level, with the observed information.
proportional_odds <- function(random = NULL, cluster = NULL, correlation = "independent", ...) {
  fit <- function(x, y, d) {
    y <- factor(as.numeric(y), ordered = TRUE)
    x <- x[, -1, drop = FALSE]
    own <- nlevels(y) - 1 + seq_len(ncol(x))
    control <- list(gradTol = 1e-10, relTol = 1e-12, maxIter = 200, convergence = "silent")
    fit <- ordinal::clm(if (ncol(x)) y ~ x else y ~ 1, control = control)
    if (max(abs(fit$gradient)) > 1e-6) not_converged("clm()")
    if (!is.null(random)) return(random_ordinal(fit, x, y, factor(d[[random]])))
    covariance <- vcov(fit)
    if (!is.null(cluster)) covariance <- sandwich::vcovCL(fit, factor(d[[cluster]]), type = "HC0", cadjust = FALSE)
    without_constant(coef(fit)[own], covariance[own, own], log_likelihood = function() fit$logLik)
  }
  # A row is predicted perfectly if it is so in the logistic model of the cut points on either side of it.
  finite <- function(x, y, d) {
    level <- as.integer(factor(as.numeric(y)))
    if (max(level) == 1) return(logical(length(level)))
    rows <- c(which(level > 1), which(level < max(level)))
    above <- seq_along(rows) <= sum(level > 1)
    cuts <- diag(max(level) - 1)[level[rows] - above, , drop = FALSE]
    seq_along(level) %in% rows[not_separated(cbind(cuts, x[rows, -1]), above)]
  }
  list(statistic = "odds_ratio", link = "logit", fit = fit, finite = finite, ...)
}

# The score test against a slope for each cut point (Peterson and Harrell 1990), with the expected information.
proportional_odds_test <- function(fit) attempt({
  y <- factor(as.numeric(fit$y[fit$used]), ordered = TRUE)
  x <- fit$basis$x[, -1, drop = FALSE]
  plain <- ordinal::clm(y ~ x, control = list(gradTol = 1e-10, relTol = 1e-12, convergence = "silent"))
  below <- outer(-drop(x %*% plain$beta), plain$alpha, "+")
  chances <- cbind(plogis(below), 1) - cbind(0, plogis(below))
  score <- information <- 0
  for (level in seq_len(nlevels(y))) {
    sides <- (seq_along(plain$alpha) == level) - (seq_along(plain$alpha) == level - 1)
    slopes <- do.call(cbind, lapply(seq_along(sides), function(cut) sides[cut] * dlogis(below[, cut]) * cbind(1, x)))
    score <- score + colSums(slopes * (as.integer(y) == level) / chances[, level])
    information <- information + crossprod(slopes, slopes / chances[, level])
  }
  chi_square("proportional_odds", sum(score * solve(information, score)), ncol(x) * (nlevels(y) - 2))
})

# Firth's (1993) penalised likelihood, with profile limits that keep the full model's penalty. No standard package
# has it, so it is written from its definition.
firth_logistic <- function(...) {
  fit <- function(x, y, d) {
    information <- function(at) crossprod(x, x * dlogis(drop(x %*% at)))
    value <- function(at) sum(plogis((2 * y - 1) * (x %*% at), log.p = TRUE)) + c(determinant(information(at))$modulus) / 2
    maximum <- function(at, free) {
      for (iteration in 1:2000) {
        eta <- drop(x %*% at)
        leverage <- rowSums(qr.Q(qr(x * sqrt(dlogis(eta)), tol = 1e-14))^2)
        z <- x %*% free
        score <- crossprod(z, y - plogis(eta) + leverage * (0.5 - plogis(eta)))
        step <- drop(free %*% solve(crossprod(z, z * dlogis(eta) * (1 + leverage)), score))
        if (max(abs(step)) < 1e-10) return(at)
        now <- value(at)
        step <- step / max(1, abs(step))
        while (value(at + step) < now - 1e-11) step <- step / 2
        at <- at + step
      }
      not_converged("Firth's model")
    }
    best <- maximum(numeric(ncol(x)), diag(ncol(x)))
    covariance <- solve(information(best))
    deviance <- function(weights, target) {
      path <- covariance %*% t(weights) %*% solve(weights %*% covariance %*% t(weights), target - weights %*% best)
      2 * (value(best) - value(maximum(best + drop(path), MASS::Null(t(weights)))))
    }
    interval <- function(weights, confidence) {
      se <- sqrt(drop(weights %*% covariance %*% t(weights)))
      vapply(c(-1, 1), function(side) {
        at <- function(distance) sum(weights * best) + side * distance * se
        gap <- function(distance) sign(distance) * sqrt(max(deviance(weights, at(distance)), 0)) - qnorm((1 + confidence) / 2)
        at(uniroot(gap, c(1.5, 2.5), extendInt = "upX", tol = 1e-9)$root)
      }, 0)
    }
    list(coefficients = best, covariance = covariance, interval = interval, chi_square = function(weights) max(deviance(weights, 0), 0))
  }
  list(statistic = "odds_ratio", link = "logit", fit = fit, ...)
}
