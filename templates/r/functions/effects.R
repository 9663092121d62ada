# The rows that a fitted regression gives.

# The rows with the number of participants in the model, and with its other parameters.
reported <- function(fit, ...) {
  parameters <- each(names(fit[["parameters"]]), function(name) result(name, fit$parameters[[name]], rule = "mean"))
  with_fields(c(..., parameters), n = length(unique(fit$d$.id)))
}

arm_contrast <- function(fit, arm, level, at = list()) {
  difference(fit, fit$groups$arm, arm, fit$groups$control, c(at, if (!is.null(level)) setting(fit$groups$subgroup, level)))
}

# Each arm against control, in each level of any subgroup.
arm_effects <- function(fit, at = list()) {
  levels <- subgroup_levels(fit$d, fit$groups)
  each(levels, function(level) each(treated_arms(fit$d, fit$groups), function(arm) {
    effect(fit, arm_contrast(fit, arm, level, at), level = level, arm = arm, likelihood = single_by_likelihood(fit))
  }))
}

# Each later level's effect, minus or over that of the first level.
level_contrasts <- function(fit, statistic) {
  levels <- subgroup_levels(fit$d, fit$groups)
  each(levels[-1], function(level) each(treated_arms(fit$d, fit$groups), function(arm) {
    contrast <- arm_contrast(fit, arm, level) - arm_contrast(fit, arm, levels[1])
    effect(fit, contrast, statistic = statistic, level = level, arm = arm, likelihood = single_by_likelihood(fit))
  }))
}

# After imputation a single estimate is tested by Wald's test, whatever the plan says of the others.
single_by_likelihood <- function(fit) by_likelihood(fit) && !isTRUE(fit$model[["imputed"]])

# The subgroup's interaction with the arm, or else the test of all arms.
joint_test <- function(fit) {
  statistic <- if (is.null(fit$groups$subgroup)) "test" else "interaction"
  hypothesis(fit, statistic, term_contrasts(fit, c(fit$groups$arm, fit$groups$subgroup)))
}

covariate_effects <- function(fit, covariates) {
  each(covariates, function(name) {
    contrasts <- term_contrasts(fit, name)
    terms <- term_names(fit, name)
    likelihood <- single_by_likelihood(fit) && length(terms) == 1
    c(each(seq_along(terms), function(i) effect(fit, contrasts[i, , drop = FALSE], term = terms[i], likelihood = likelihood)),
      if (length(terms) > 1) hypothesis(fit, "test", contrasts, term = plan_name(name)))
  })
}

term_names <- function(fit, name) {
  x <- fit$frame[[name]]
  if (is.factor(x)) paste0(plan_name(name), "=", levels(x)[-1]) else plan_name(name)
}

# The mean in control, with numbers at zero and categories at their first levels.
intercept <- function(fit) {
  origin <- lapply(fit$frame, function(x) if (is.factor(x)) levels(x)[1] else 0)
  effect(fit, point(fit, origin), statistic = "intercept", likelihood = FALSE)
}

least_squares_means <- function(fit, statistic, at = list()) {
  link <- make.link(fit$model$link)
  each(subgroup_levels(fit$d, fit$groups), function(level) each(levels(fit$frame[[fit$groups$arm]]), function(arm) {
    weights <- testable(fit$basis, point(fit, c(at, setting(fit$groups$subgroup, level), setting(fit$groups$arm, arm))))
    if (!nrow(weights)) return(result(statistic, NA, level = level, arm = arm))
    found <- linear_estimate(fit, weights)
    limits <- link$linkinv(found$value + c(0, -1, 1) * qt((1 + fit$groups$confidence) / 2, found$df) * found$se)
    result(statistic, limits[1], lower = limits[2], upper = limits[3], se = found$se * link$mu.eta(found$value),
           df = found$df, confidence = fit$groups$confidence, rule = "identity", level = level, arm = arm)
  }))
}

# The marginal risk difference of a logistic model, by the delta method. A risk of 0 or 1 is the same in both arms.
standardised_differences <- function(fit) {
  each(subgroup_levels(fit$d, fit$groups), function(level) {
    inside <- which(in_level(fit$d, fit$groups, level))
    frame <- fit$frame[intersect(inside, fit$used), , drop = FALSE]
    average <- function(arm) {
      frame[[fit$groups$arm]][] <- arm
      x <- fit$basis$scaled(model_matrix(fit, frame))[, fit$basis$kept, drop = FALSE]
      eta <- drop(x %*% fit$coefficients)
      c(sum(plogis(eta)), dlogis(eta) %*% x) / length(inside)
    }
    each(if (nrow(frame)) treated_arms(fit$d, fit$groups), function(arm) {
      change <- average(arm) - average(fit$groups$control)
      se <- linear_estimate(fit, rbind(change[-1]))$se
      wald("risk_difference", change[1], se, fit$groups$confidence, level = level, arm = arm)
    })
  })
}

# A number in place of the arm: its test, its slope or its departure from a line, and its effect at chosen values.
trend_effects <- function(fit) {
  curve <- fit$curve
  contrasts <- term_contrasts(fit, curve$variable)
  reference <- field(curve, "reference", median(fit$frame[[curve$variable]]))
  name <- plan_name(curve$variable)
  likelihood <- single_by_likelihood(fit)
  c(hypothesis(fit, "test", contrasts),
    if (nrow(contrasts) > 1) hypothesis(fit, "linearity", contrasts[-1, , drop = FALSE]),
    if (nrow(contrasts) == 1) effect(fit, curve$per * contrasts, term = name, likelihood = likelihood),
    each(curve[["at"]], function(x) {
      effect(fit, difference(fit, curve$variable, x, reference), term = paste0(name, "=", number_text(x)), likelihood = likelihood)
    }))
}

# A number that interacts with the arm: the tests, and each arm's effect at chosen values or at the median.
interaction_effects <- function(fit) {
  curve <- fit$curve
  own <- term_contrasts(fit, curve$variable)
  crossed <- term_contrasts(fit, c(fit$groups$arm, curve$variable))
  arms <- treated_arms(fit$d, fit$groups)
  likelihood <- single_by_likelihood(fit)
  at <- function(arm, x) arm_contrast(fit, arm, NULL, setting(curve$variable, x))
  c(hypothesis(fit, "interaction", crossed),
    if (nrow(own) == 1) effect(fit, curve$per * own, term = plan_name(curve$variable), likelihood = likelihood),
    if (nrow(own) > 1) hypothesis(fit, "linearity", rbind(own[-1, ], crossed[-seq_along(arms), ])),
    each(arms, function(arm) c(
      each(curve[["at"]], function(x) effect(fit, at(arm, x), arm = arm, level = number_text(x), likelihood = likelihood)),
      if (!length(curve[["at"]])) effect(fit, at(arm, median(fit$frame[[curve$variable]])), arm = arm, likelihood = likelihood),
      if (nrow(own) == 1) effect(fit, at(arm, curve$per) - at(arm, 0), arm = arm, term = plan_name(curve$variable), likelihood = likelihood)
    )))
}

normality <- function(residuals) {
  attempt({
    test <- nortest::ad.test(residuals)
    result("normality", unname(test$statistic), p = test$p.value)
  })
}

# Chooses covariates by likelihood-ratio tests, pooled where there are imputations. `formula` is the model before any
# is chosen, and `cases(d)` gives the rows that have the outcome and the arm.
check_selection <- function(number, keys, data, rule, candidates, threshold, formula, groups, model, cases) {
  record(number, keys, {
    datasets <- lapply(if (is.data.frame(data)) list(data) else data, cases)
    # The candidates of one step share the model without them, which is fitted once.
    known <- new.env()
    once <- function(key, value) if (is.null(known[[key]])) assign(key, value, known) else known[[key]]
    p_value <- function(name, terms, needed) {
      tests <- lapply(seq_along(datasets), function(i) {
        d <- complete_cases(datasets[[i]], c(terms, needed))
        fit <- regression(reformulate(c(terms, name), formula[[2]]), d, groups, likelihood_only(model))
        contrasts <- term_contrasts(fit, name)
        key <- paste(c(i, terms, "|", needed), collapse = " ")
        likelihood_test(fit, "test", contrasts, smaller = once(key, likelihood_under(fit, contrasts)))[[1]]
      })
      df <- max(vapply(tests, `[[`, 0, "df"))
      if (!df) 1 else if (length(tests) == 1) tests[[1]]$p else pool_chi_squares(vapply(tests, `[[`, 0, "value"), df)$p
    }
    p <- setNames(rep(NA, length(candidates)), candidates)
    chosen <- character()
    if (rule == "univariable") {
      for (name in candidates) p[name] <- p_value(name, NULL, name)
      chosen <- candidates[p < threshold]
    }
    while (rule == "forward" && length(left <- setdiff(candidates, chosen))) {
      for (name in left) p[name] <- p_value(name, c(all.vars(formula[[3]]), chosen), candidates)
      if (min(p[left]) >= threshold) break
      chosen <- c(chosen, left[which.min(p[left])])
    }
    each(candidates, function(name) result("selected", name %in% chosen, p = p[[name]], term = plan_name(name)))
  })
}
