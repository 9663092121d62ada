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
  first <- lme4::glmer(formula, family = family, nAGQ = 0, control = control)
  deviance <- lme4::glmer(formula, family = family, nAGQ = NODES, control = control, devFunOnly = TRUE)
  # lme4's quadrature leaves out the log likelihood of the saturated model.
  saturated <- if (family$family == "poisson") sum(poisson_density(y, log(pmax(y, 1e-300)))) else 0
  objective <- function(at) deviance(c(abs(at[-own]), at[own])) / 2 - saturated
  from_maximum(polished(objective, unname(c(lme4::fixef(first), max(lme4::getME(first, "theta"), 0.05))), "glmer()"), own)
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
  jacobi <- diag(0, NODES)
  jacobi[abs(row(jacobi) - col(jacobi)) == 1] <- rep(sqrt(1:(NODES - 1)), each = 2)
  rule <- eigen(jacobi, symmetric = TRUE)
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
    list(u = modes + outer(1 / sqrt(curvature), rule$values),
         weight = outer(-log(curvature) / 2, 2 * log(abs(rule$vectors[1, ])) + rule$values^2 / 2, "+"))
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
