# Models with a normal random intercept. The last parameter is its standard deviation, whose sign does not matter, so
# a variance of zero is an ordinary maximum. Errors are from the observed information of all parameters together.

NODES <- 25

from_maximum <- function(best, own, ...) {
  list(coefficients = best$at[own], covariance = solve(best$hessian)[own, own], log_likelihood = function() -best$value,
       parameters = list(random_variance = best$at[[length(best$at)]]^2, ...))
}

# `plain` is the glm() without the random intercept.
random_intercept <- function(plain, x, y, group, offset, robust) {
  family <- family(plain)
  own <- seq_len(ncol(x))
  if (family$family == "Gamma") {
    density <- function(eta, log_shape) exp(log_shape) * (log_shape + log(y) - eta - y * exp(-eta)) - log(y) - lgamma(exp(log_shape))
    best <- integrated(density, x, group, offset, c(coef(plain), -log(summary(plain)$dispersion), 0.2))
    return(from_maximum(best, own, dispersion = exp(-best$at[[ncol(x) + 1]])))
  }
  if (family$link == "log" && family$family == "binomial") {
    # A risk is capped at 1 in the far tail of the intercept, where glmer() would stop.
    density <- function(eta, none) y * pmin(eta, 0) + (1 - y) * log(pmax(-expm1(pmin(eta, 0)), 1e-300))
    return(from_maximum(integrated(density, x, group, offset, c(coef(plain), 0.1)), own))
  }
  if (robust) {
    best <- integrated(function(eta, none) poisson_density(y, eta), x, group, offset, c(coef(plain), 0.3))
    bread <- solve(best$hessian)
    return(modifyList(from_maximum(best, own), list(covariance = (bread %*% crossprod(best$scores) %*% bread)[own, own])))
  }
  control <- lme4::glmerControl(tolPwrss = 1e-12, calc.derivs = FALSE, check.conv.singular = "ignore")
  formula <- y ~ 0 + x + offset(offset) + (1 | group)
  if (family$family == "binomial") control$nAGQ0initStep <- FALSE
  deviance <- lme4::glmer(formula, family = family, nAGQ = NODES, control = control, devFunOnly = TRUE)
  # lme4's quadrature leaves out the log likelihood of the saturated model.
  saturated <- if (family$family == "poisson") sum(poisson_density(y, log(pmax(y, 1e-300)))) else 0
  objective <- function(at) deviance(c(abs(at[-own]), at[own])) / 2 - saturated
  if (family$family == "binomial") {
    start <- logistic_maximum(x, y, group, coef(plain))
    return(from_maximum(polished(objective, start$at, "glmer()", start$hessian), own))
  }
  first <- lme4::glmer(formula, family = family, nAGQ = 0, control = control)
  from_maximum(polished(objective, unname(c(lme4::fixef(first), max(lme4::getME(first, "theta"), 0.05))), "glmer()"), own)
}

# Gauss-Hermite nodes for a standard normal, and the logarithms of their weights over its density's kernel.
hermite <- function(count) {
  jacobi <- diag(0, count)
  jacobi[abs(row(jacobi) - col(jacobi)) == 1] <- rep(sqrt(1:(count - 1)), each = 2)
  rule <- eigen(jacobi, symmetric = TRUE)
  list(nodes = rule$values, weights = 2 * log(abs(rule$vectors[1, ])) + rule$values^2 / 2)
}

# The logistic model's maximum by Newton's method, with exact derivatives (Louis 1982). It takes a small part of the
# time of glmer(), so it gives glmer() its start, and serves alone for the many likelihoods that tests compare.
logistic_maximum <- function(x, y, group, coefficients) {
  rule <- hermite(NODES)
  own <- seq_len(ncol(x))
  place <- as.integer(group)
  members <- split(seq_along(y), place)
  modes <- numeric(length(members))
  evaluated <- function(at) {
    fixed <- drop(x %*% at[own])
    deviation <- at[-own]
    for (iteration in 1:100) {
      risk <- plogis(fixed + deviation * modes[place])
      sums <- rowsum(cbind(y - risk, risk * (1 - risk)), place)
      curvature <- deviation^2 * sums[, 2] + 1
      step <- (deviation * sums[, 1] - modes) / curvature
      modes <<- modes + step / pmax(1, 2 * abs(deviation * step))
      if (max(abs(step)) < 1e-6) break
    }
    u <- modes + outer(1 / sqrt(curvature), rule$nodes)
    found <- list(at = at, value = 0, score = 0, hessian = 0)
    for (i in seq_along(members)) {
      rows <- members[[i]]
      z <- x[rows, , drop = FALSE]
      odds <- tcrossprod(exp(fixed[rows]), exp(deviation * u[i, ]))
      terms <- sum(y[rows] * fixed[rows]) + sum(y[rows]) * deviation * u[i, ] - colSums(log1p(odds)) - u[i, ]^2 / 2 + rule$weights
      total <- max(terms) + log(sum(exp(terms - max(terms))))
      posterior <- exp(terms - total)
      residual <- y[rows] - odds / (1 + odds)
      scores <- rbind(crossprod(z, residual), colSums(residual) * u[i, ])
      score <- drop(scores %*% posterior)
      moments <- (odds / (1 + odds)^2) %*% (posterior * outer(u[i, ], 0:2, "^"))
      edge <- crossprod(z, moments[, 2])
      information <- rbind(cbind(crossprod(z, z * moments[, 1]), edge), c(edge, sum(moments[, 3])))
      found$value <- found$value - total + log(curvature[[i]]) / 2
      found$score <- found$score + score
      found$hessian <- found$hessian + information - scores %*% (posterior * t(scores)) + tcrossprod(score)
    }
    found
  }
  best <- evaluated(unname(c(coefficients, 0.3)))
  for (iteration in 1:100) {
    axes <- eigen(best$hessian, symmetric = TRUE)
    step <- drop(axes$vectors %*% (crossprod(axes$vectors, best$score) / pmax(abs(axes$values), 1e-8)))
    left <- sum(step * best$score)
    if (left < 1e-8 && min(axes$values) > -1e-6) {
      return(list(at = best$at + step, value = best$value - left / 2, hessian = best$hessian))
    }
    step <- step / max(1, abs(step))
    for (halving in 1:30) if (isTRUE((tried <- evaluated(best$at + step))$value <= best$value + 1e-6)) break else step <- step / 2
    best <- tried
  }
  not_converged("the logistic model with a random intercept")
}

random_negative_binomial <- function(plain, x, y, group, offset) {
  own <- seq_len(ncol(x))
  poisson <- integrated(function(eta, none) poisson_density(y, eta), x, group, offset, c(coef(plain), 0.3))
  excess <- poisson$expected(function(eta) (y - exp(eta))^2 - y)
  if (excess <= 0) return(from_maximum(poisson, own, dispersion = 0))
  start <- append(poisson$at, log(excess / poisson$expected(function(eta) exp(2 * eta))), ncol(x))
  start[length(start)] <- max(abs(start[length(start)]), 0.1)
  best <- integrated(function(eta, log_k) negative_binomial_density(y, eta, log_k), x, group, offset, start)
  from_maximum(best, own, dispersion = exp(best$at[[ncol(x) + 1]]))
}

# ordinal::clmm() finds the maximum. Its errors are good to three or four digits, so they are worked out again.
random_ordinal <- function(plain, x, y, group) {
  fit <- suppressWarnings(ordinal::clmm(if (ncol(x)) y ~ x + (1 | group) else y ~ 1 + (1 | group), nAGQ = NODES, Hess = FALSE))
  level <- as.integer(y)
  density <- function(eta, cuts) log(pmax(plogis(c(cuts, Inf)[level] - eta) - plogis(c(-Inf, cuts)[level] - eta), 1e-300))
  best <- integrated(density, x, group, 0, unname(c(fit$beta, fit$alpha, max(abs(fit$ST[[1]]), 0.05))))
  if (abs(best$value + fit$logLik) > 0.01) not_converged("clmm()")
  found <- from_maximum(best, seq_len(ncol(x)))
  do.call(without_constant, found)
}

# Maximum likelihood by adaptive Gauss-Hermite quadrature, for what lme4 cannot integrate or give scores for.
# `density(eta, others)` is each row's log density. The parameters are the coefficients, the others, and the deviation.
integrated <- function(density, x, group, offset, start) {
  own <- seq_len(ncol(x))
  last <- length(start)
  rule <- hermite(NODES)
  predictor <- function(at, u) drop(x %*% at[own]) + offset + at[last] * u[as.integer(group), , drop = FALSE]
  joint <- function(at, u) rowsum(density(predictor(at, u), at[-c(own, last)]), group) - u^2 / 2
  modes <- numeric(nlevels(group))
  adapt <- function(at) {
    for (iteration in 1:100) {
      around <- joint(at, outer(modes, c(-1e-3, 0, 1e-3), "+"))
      curvature <- pmax(drop(around %*% c(-1, 2, -1)) * 1e6, 1)
      step <- drop(around %*% c(-1, 0, 1)) / 2e-3 / curvature
      modes <<- modes + pmin(pmax(step, -0.5), 0.5)
      if (max(abs(step)) < 1e-6) break
    }
    list(u = modes + outer(1 / sqrt(curvature), rule$nodes), weight = outer(-log(curvature) / 2, rule$weights, "+"))
  }
  by_group <- function(at, nodes) {
    terms <- joint(at, nodes$u) + nodes$weight
    top <- terms[cbind(seq_along(modes), max.col(terms, "first"))]
    top + log(rowSums(exp(terms - top)))
  }
  # The nodes stay put while derivatives are taken, and follow the parameters when those move.
  anchor <- start
  nodes <- adapt(anchor)
  best <- polished(function(at) {
    if (max(abs(at - anchor)) > 5e-3) nodes <<- adapt(anchor <<- at)
    -sum(by_group(at, nodes))
  }, unname(start), "the quadrature")
  posterior <- exp(joint(best$at, nodes$u) + nodes$weight - by_group(best$at, nodes))
  c(best, list(
    scores = apply(diag(1e-5, last), 2, function(h) (by_group(best$at + h, nodes) - by_group(best$at - h, nodes)) / 2e-5),
    expected = function(of) sum(rowsum(of(predictor(best$at, nodes$u)), group) * posterior)
  ))
}

# REML by lme4, with Satterthwaite's degrees of freedom by lmerTest. Likelihood-ratio tests refit by maximum likelihood.
random_linear <- function(x, y, group) {
  unit <- sd(y)
  d <- list(y = y / unit, x = x, group = group)
  control <- lme4::lmerControl("bobyqa", optCtrl = list(rhobeg = 0.01, rhoend = 1e-10), calc.derivs = FALSE, check.conv.singular = "ignore")
  fit <- lmerTest::lmer(y ~ 0 + x + (1 | group), d, control = control)
  if (fit@optinfo$conv$opt != 0) not_converged("lmer()")
  list(
    coefficients = unit * lme4::fixef(fit), covariance = unit^2 * as.matrix(vcov(fit)), residuals = unit * residuals(fit),
    df = function(weights) if (lme4::isSingular(fit)) length(y) - ncol(x) else lmerTest::contestMD(fit, weights / max(abs(weights)))$DenDF,
    log_likelihood = function() c(logLik(lme4::lmer(y ~ 0 + x + (1 | group), d, REML = FALSE, control = control))),
    parameters = list(random_variance = unit^2 * c(lme4::VarCorr(fit)$group), residual_variance = (unit * sigma(fit))^2)
  )
}
