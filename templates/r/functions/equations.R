# Models of two equations: the complier effect, and cost with effect.

# A constant, the covariates under their names in the results, and `more`, less the columns that are redundant.
independent_columns <- function(d, covariates, more = NULL) {
  columns <- lapply(unique(covariates), function(name) {
    if (is.numeric(d[[name]])) return(matrix(d[[name]] - mean(d[[name]]), dimnames = list(NULL, plan_name(name))))
    x <- droplevels(as_factor(d[[name]]))
    if (nlevels(x) > 1) `colnames<-`(model.matrix(~x)[, -1, drop = FALSE], paste0(plan_name(name), "=", levels(x)[-1]))
  })
  x <- cbind(rep(1, nrow(d)), do.call(cbind, columns), more)
  x[, with(qr(x), sort(pivot[seq_len(rank)])), drop = FALSE]
}

# AER::ivreg() with HC0 errors. A level of a subgroup is left out if an arm has fewer than two in it, or if the arm
# changes the treatment received too little for the effect to have limits.
cace <- function(d, groups, y, received, adjust = NULL) {
  levels <- subgroup_levels(d, groups)
  against_control(d, groups, function(treated, control) {
    enough <- function(level) min(sum(treated & in_level(d, groups, level)), sum(control & in_level(d, groups, level))) > 1
    levels <- Filter(enough, levels)
    while (length(levels)) {
      rows <- (treated | control) & in_level(d, groups, levels)
      inside <- sapply(levels, function(level) in_level(d, groups, level)[rows])
      x <- independent_columns(d[rows, ], c(groups$subgroup, adjust))
      allocated <- inside * treated[rows]
      taken <- inside * d[[received]][rows]
      own <- ncol(x) + seq_along(levels)
      first <- suppressWarnings(coef(summary(lm(rowSums(taken) ~ 0 + x + allocated))))[own, , drop = FALSE]
      strong <- abs(first[, "t value"]) > qnorm((1 + groups$confidence) / 2)
      if (all(strong)) break
      levels <- levels[strong]
    }
    if (!length(levels)) return(NULL)
    fit <- AER::ivreg(y[rows] + 0 ~ 0 + x + taken | 0 + x + allocated)
    covariance <- sandwich::sandwich(fit)
    estimate <- function(i, ...) wald("complier_effect", coef(fit)[[i]], sqrt(covariance[i, i]), groups$confidence, ...)
    contrasts <- diff(diag(length(levels)))
    with_fields(n = sum(rows), c(
      each(seq_along(levels), function(i) c(estimate(own[i], level = levels[i]), result("uptake_difference", first[i, 1], level = levels[i], rule = "mean"))),
      if (length(levels) > 1) joint_wald("interaction", contrasts %*% coef(fit)[own], contrasts %*% covariance[own, own] %*% t(contrasts), arm = ""),
      if (is.null(groups$subgroup) && length(treated_arms(d, groups)) == 1) each(seq_len(ncol(x))[-1], function(i) estimate(i, term = colnames(x)[i], arm = ""))
    ))
  })
}

BOOTSTRAP <- "It comes from bootstrap samples, which R would draw differently."

# Seemingly unrelated regression by systemfit, with the residual covariance divided by n.
cost_effectiveness <- function(d, groups, cost, effect, adjust_cost = NULL, adjust_effect = NULL) {
  cells <- expand.grid(arm = treated_arms(d, groups), level = subgroup_levels(d, groups), stringsAsFactors = FALSE)
  increments <- mapply(function(arm, level) in_arm(d, groups, arm) * in_level(d, groups, level), cells$arm, cells$level)
  colnames(increments) <- paste0(".cell", seq_len(nrow(cells)))
  columns <- lapply(list(cost = adjust_cost, effect = adjust_effect), function(adjust) {
    x <- independent_columns(d, c(groups$subgroup, adjust), increments)[, -1, drop = FALSE]
    `colnames<-`(x, ifelse(colnames(x) %in% colnames(increments), colnames(x), paste0(".x", seq_len(ncol(x)))))
  })
  units <- c(cost = sd(cost), effect = sd(effect))
  data <- data.frame(y_cost = cost / units[[1]], y_effect = effect / units[[2]])
  formulas <- list()
  for (role in names(columns)) {
    data[paste0(role, colnames(columns[[role]]))] <- as.data.frame(columns[[role]])
    formulas[[role]] <- reformulate(paste0(role, colnames(columns[[role]])), paste0("y_", role))
  }
  found <- coef(systemfit::systemfit(formulas, "SUR", data = data, methodResidCov = "noDfCor"))
  each(seq_len(nrow(cells)), function(i) each(names(columns), function(role) {
    value <- units[[role]] * unname(found[paste0(role, "_", role, ".cell", i)])
    result(paste0("incremental_", role), value, level = cells$level[i], arm = cells$arm[i], n = nrow(d), rule = "mean", unchecked = BOOTSTRAP)
  }))
}

# The ratio, where neither arm dominates, and the net benefit at each threshold.
value_for_money <- function(rows, thresholds = NULL) {
  each(find_rows(rows, statistic = "incremental_cost"), function(cost) {
    effect <- find_rows(rows, statistic = "incremental_effect", level = cost$level, arm = cost$arm)[[1]]$value
    made <- c(result("icer", if (isTRUE(cost$value * effect > 0)) cost$value / effect else NA),
              each(thresholds, function(at) result("net_benefit", at * effect - cost$value, term = number_text(at))))
    with_fields(made, level = cost$level, arm = cost$arm, n = cost$n, unchecked = BOOTSTRAP)
  })
}
