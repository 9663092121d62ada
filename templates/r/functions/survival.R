# Times to an event, by the packages survival and cmprsk.

Surv <- function(...) survival::Surv(...)

# The time, and 1 for the event, 2 for a competing event or 0 for neither.
competing_risks <- function(time, event, competing) cbind(tied(time), event + 2 * competing)

coxph_of <- function(y, blocks, stratum, ties, cluster = NULL) {
  strata <- survival::strata
  formula <- reformulate(c(names(blocks), "strata(stratum)"), "y", env = list2env(blocks))
  fit <- survival::coxph(formula, ties = ties, cluster = cluster, eps = 1e-12, toler.chol = 1e-13, iter.max = 50)
  if (anyNA(coef(fit)) || isTRUE(fit$iter[1] > 50)) not_converged("coxph()")
  fit
}

cox <- function(ties = "breslow", strata = NULL, cluster = NULL, ...) {
  fit <- function(x, y, d) {
    blocks <- if (ncol(x) > 1) list(x = x[, -1]) else list()
    fit <- coxph_of(y, blocks, strata_of(d, strata), ties, if (!is.null(cluster)) factor(d[[cluster]]))
    without_constant(coef(fit), fit$var, log_likelihood = function() rev(fit$loglik)[1])
  }
  finite <- function(x, y, d) with_events(x, y[, "status"], d)
  list(statistic = "hazard_ratio", link = "log", fit = fit, finite = finite, strata = strata, ties = ties, ...)
}

# cox.zph() on the Kaplan-Meier scale: the whole model, each coefficient and each category.
proportional_hazards <- function(fit) attempt({
  term <- attr(fit$x, "assign")[fit$basis$kept]
  blocks <- lapply(split(seq_along(term), term)[-1], function(columns) fit$basis$x[, columns])
  labels <- attr(fit$terms, "term.labels")[as.integer(names(blocks))]
  names(blocks) <- paste0("x", names(blocks))
  model <- coxph_of(fit$y[fit$used, ], blocks, strata_of(fit$d[fit$used, ], fit$model$strata), fit$model$ties)
  by_term <- survival::cox.zph(model)$table
  by_column <- survival::cox.zph(model, terms = FALSE)$table
  test <- function(table, i, ...) chi_square("proportional_hazards", table[i, "chisq"], table[i, "df"], ...)
  c(test(by_term, "GLOBAL"), each(which(labels %in% setdiff(names(fit$frame), fit$curve$variable[length(fit$curve$knots) > 0])), function(i) {
    name <- labels[i]
    columns <- match(which(attr(fit$x, "assign") == match(name, attr(fit$terms, "term.labels"))), fit$basis$kept) - 1
    c(each(which(!is.na(columns)), function(j) {
      if (name == fit$groups$arm) test(by_column, columns[j], arm = levels(fit$frame[[name]])[j + 1])
      else test(by_column, columns[j], term = term_names(fit, name)[j])
    }), if (name != fit$groups$arm && length(columns) > 1) test(by_term, i, term = plan_name(name)))
  }))
})

# Rows that are set `aside`, as from a site with no events, still inform the censoring weights. They are given to crr()
# with a column of their own, whose coefficient starts so low that their hazard is nothing.
fine_gray <- function(...) {
  fit <- function(x, y, d, aside) {
    own <- seq_len(ncol(x) - 1)
    z <- rbind(x[, -1, drop = FALSE], matrix(0, nrow(aside), length(own)))
    if (nrow(aside)) z <- cbind(z, rep(c(0, 1e4), c(nrow(x), nrow(aside))))
    y <- rbind(y, aside)
    # Only the order of times matters. crr() finds the moment before a time by shrinking it, which fails for a time of 0.
    time <- rank(y[, 1], ties.method = "min")
    # Its line search stalls on rounding error short of the maximum, so the last of Newton's steps is taken here.
    fit <- cmprsk::crr(time, y[, 2], z, init = c(0 * own, if (nrow(aside)) -22e-4), gtol = 1e-8, maxiter = 100)
    fit <- cmprsk::crr(time, y[, 2], z, init = drop(fit$coef + fit$invinf %*% fit$score), maxiter = 0)
    if (drop(fit$score[own] %*% fit$invinf[own, own] %*% fit$score[own]) > 1e-14) not_converged("crr()")
    without_constant(fit$coef[own], fit$var[own, own])
  }
  finite <- function(x, y, d) with_events(x, y[, 2] == 1, d)
  list(statistic = "subhazard_ratio", link = "log", fit = fit, finite = finite, takes_aside = TRUE, ...)
}

log_rank <- function(d, groups, y, strata = NULL) {
  stratum <- strata_of(d, strata)
  strata <- survival::strata
  test <- survival::survdiff(y ~ droplevels(as_factor(d[[groups$arm]])) + strata(stratum))
  chi_square("test", test$chisq, qr(test$var)$rank, n = nrow(d))
}

# Each arm's rows by `describe(rows)`, the differences in `estimate` at each time, and any test of interaction.
by_arm <- function(d, groups, times, estimate, statistic, describe) {
  levels <- subgroup_levels(d, groups)
  treated <- treated_arms(d, groups)
  own <- each(levels, function(level) each(c(groups$control, treated), function(arm) {
    rows <- in_level(d, groups, level) & in_arm(d, groups, arm)
    if (any(rows)) with_fields(describe(rows), level = level, arm = arm, n = sum(rows))
  }))
  c(own, each(number_text(times), function(time) {
    found <- lapply(levels, function(level) find_rows(own, statistic = estimate, time = time, level = level))
    differences <- each(found, function(arms) {
      if (!length(arms) || arms[[1]]$arm != groups$control) return(NULL)
      each(arms[-1], function(row) {
        se <- sqrt(row$se^2 + arms[[1]]$se^2)
        change <- wald(statistic, row$value - arms[[1]]$value, se, groups$confidence, level = row$level, arm = row$arm,
                       time = time, n = row$n + arms[[1]]$n)[[1]]
        if (statistic == "risk_difference") change[c("lower", "upper")] <- c(max(change$lower, -1), min(change$upper, 1))
        if (se == 0) change[c("lower", "upper", "p")] <- NA
        list(change)
      })
    })
    whole <- Filter(function(arms) length(arms) > length(treated) && sum(vapply(arms, `[[`, 0, "se") == 0) < 2, found)
    if (length(whole) < 2) return(differences)
    across <- function(key) vapply(do.call(c, whole), function(row) as.numeric(row[[key]]), 0)
    contrasts <- diff(diag(length(whole))) %x% diff(diag(length(treated) + 1))
    covariance <- contrasts %*% (across("se")^2 * t(contrasts))
    c(differences, joint_wald("interaction", contrasts %*% across("value"), covariance, time = time, n = sum(across("n"))))
  }))
}

survfit_of <- function(y, groups, interval = "log_log") {
  type <- c(log_log = "log-log", log = "log", linear = "plain")[[interval]]
  survival::survfit(y ~ 1, conf.type = type, conf.int = groups$confidence)
}

# A curve is unknown after the last time, unless everybody has had an event by then.
reached <- function(curve, times) times[times * (1 - 1e-9) <= max(curve$time) | min(curve$surv) == 0]

probability <- function(statistic, value, se, limits, groups, time) {
  if (se == 0) limits <- c(NA, NA)
  result(statistic, value, lower = limits[1], upper = limits[2], se = se, confidence = groups$confidence, rule = "identity",
         time = number_text(time))
}

kaplan_meier <- function(d, groups, y, at = NULL, interval = "log_log", quantiles = "sas") {
  rows <- by_arm(d, groups, at, "risk", "risk_difference", function(rows) {
    curve <- survfit_of(y[rows, ], groups, interval)
    c(each(reached(curve, at), function(time) {
      then <- summary(curve, times = time * (1 + 1e-9), extend = TRUE)
      se <- if (then$surv %in% 0:1) 0 else then$std.err
      c(probability("survival", then$surv, se, c(then$lower, then$upper), groups, time),
        probability("risk", 1 - then$surv, se, 1 - c(then$upper, then$lower), groups, time),
        result("effective_n", then$surv * (1 - then$surv) / se^2, time = number_text(time), rule = "mean"))
    }), survival_quantile(curve, "q1", 0.25, quantiles), survival_quantile(curve, "median", 0.5, quantiles),
    survival_quantile(curve, "q3", 0.75, quantiles))
  })
  c(rows, each(if (is.null(groups$subgroup)) number_text(at), function(time) {
    sizes <- vapply(find_rows(rows, statistic = "effective_n", time = time), `[[`, 0, "value")
    result("effective_n", sum(sizes), arm = "Overall", time = time, n = nrow(d), rule = "mean")
  }))
}

# The limits are the first and last times at which survfit()'s band holds the probability (Brookmeyer and Crowley 1982).
survival_quantile <- function(curve, statistic, q, rule) {
  value <- unname(quantile(curve, q, conf.int = FALSE))
  if (rule == "sas" && min(curve$surv) > 1 - q - 1e-9) value <- NA
  if (rule == "first") value <- curve$time[curve$surv <= 1 - q + 1e-9][1]
  steps <- which(curve$n.event > 0 & curve$surv > 0)
  after <- steps[max(0, which(curve$upper[steps] >= 1 - q)) + 1]
  result(statistic, value, lower = curve$time[steps[curve$lower[steps] <= 1 - q][1]], upper = curve$time[after], rule = "mean")
}

restricted_mean <- function(d, groups, y, at) {
  by_arm(d, groups, at, "restricted_mean", "restricted_mean_difference", function(rows) {
    curve <- survfit_of(y[rows, ], groups)
    each(reached(curve, at), function(time) {
      area <- if (time <= min(curve$time)) c(time, 0) else unname(summary(curve, rmean = time)$table[5:6])
      limits <- area[1] + c(-1, 1) * qnorm((1 + groups$confidence) / 2) * area[2]
      probability("restricted_mean", area[1], area[2], pmin(pmax(limits, 0), time), groups, time)
    })
  })
}

cumulative_incidence <- function(d, groups, y, at = NULL, interval = "log_log", strata = NULL) {
  risks <- by_arm(d, groups, at, "risk", "risk_difference", function(rows) {
    own <- y[rows, , drop = FALSE]
    curves <- if (any(own[, 2] == 1)) cmprsk::cuminc(own[, 1], own[, 2])
    each(reached(survfit_of(Surv(own[, 1], own[, 2] > 0), groups), at), function(time) {
      if (is.null(curves)) return(probability("risk", 0, 0, NULL, groups, time))
      then <- cmprsk::timepoints(curves, min(time * (1 + 1e-9), max(own[, 1])))
      risk <- then$est[1]
      se <- if (then$var[1] > 1e-14) sqrt(then$var[1]) else 0
      half <- c(-1, 1) * qnorm((1 + groups$confidence) / 2) * se
      limits <- switch(interval, log_log = risk^exp(half / (risk * log(risk))), log = risk * exp(half / risk), linear = risk + half)
      probability("risk", risk, se, if (risk < 1 - 1e-12) pmin(pmax(limits, 0), 1) else c(NA, NA), groups, time)
    })
  })
  c(risks, if (is.null(groups$subgroup)) attempt({
    tests <- cmprsk::cuminc(y[, 1], y[, 2], as.integer(as_factor(d[[groups$arm]])), strata_of(d, strata))$Tests
    chi_square("test", tests["1", "stat"], tests["1", "df"], n = nrow(d))
  }))
}
