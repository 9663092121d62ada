# Pooling over imputed datasets. Estimates are pooled by mice. The tests D1 and D2 are written out, since mice hands
# them to another package and only for fitted models.

pool_rows <- function(per_imputation) {
  rows <- do.call(c, per_imputation)
  keys <- vapply(rows, function(row) paste(vapply(KEYS, field, "", row = row), collapse = "\r"), "")
  whole <- Filter(function(own) length(own) == length(per_imputation), split(rows, match(keys, keys)))
  each(whole, pool_row)
}

pool_row <- function(rows) {
  first <- rows[[1]]
  across <- function(key) vapply(rows, function(row) as.numeric(field(row, key, NA)), 0)
  keys <- first[intersect(names(first), c(KEYS, "unchecked"))]
  if (!is.null(first[["n"]])) keys$n <- round(mean(across("n")))
  rule <- field(first, "rule", "none")
  same <- all(vapply(c("value", "se", "p"), function(key) length(unique(across(key))) == 1, NA))
  if (rule %in% c("identity", "log") && !anyNA(across("value")) && isTRUE(all(across("se") > 0))) {
    return(pool_estimate(first, keys, across("value"), across("se"), mean(across("df")), same))
  }
  if (same) return(list(first))
  list(c(keys, if (anyNA(across("value"))) list(value = NA) else switch(rule,
    mean = list(value = mean(across("value"))),
    joint = pool_wald(lapply(rows, `[[`, "estimates"), lapply(rows, `[[`, "covariance"), mean(across("df"))),
    chi_square = pool_chi_squares(across("value"), first$df),
    list(value = NA)
  )))
}

# Rubin's rules, with Barnard and Rubin's degrees of freedom where the model has finite ones.
rubin <- function(estimates, variances, df) mice::pool.scalar(estimates, variances, n = if (is.na(df)) Inf else df, k = 0)

pool_estimate <- function(first, keys, values, errors, df, same) {
  pooled <- rubin(if (first$rule == "log") log(values) else values, errors^2, df)
  row <- wald(first$statistic, pooled$qbar, sqrt(pooled$t), first$confidence, pooled$df, first$rule == "log")[[1]]
  if (is.null(first[["p"]])) row$p <- NULL
  row <- if (same) first else c(row, keys[names(keys) != "statistic"])
  added <- c(result("missing_information", if (same) 0 else pooled$fmi), result("monte_carlo_error", sqrt(pooled$b / pooled$m)))
  if (field(first, "arm") == "" || field(first, "term") != "") added <- NULL
  c(list(row), do.call(with_fields, c(list(added), modifyList(keys, list(term = first$statistic)))))
}

# D1 (Li, Raghunathan and Rubin 1991), with Reiter's (2007) degrees of freedom where the model has finite ones.
pool_wald <- function(estimates, covariances, df) {
  if (length(unique(lengths(estimates))) > 1) return(list(value = NA))
  q <- do.call(rbind, estimates)
  m <- nrow(q)
  k <- ncol(q)
  if (k == 1) {
    pooled <- rubin(q[, 1], unlist(covariances), df)
    return(f_test(pooled$qbar^2 / pooled$t, 1, pooled$df))
  }
  within <- Reduce(`+`, covariances) / m
  r <- (1 + 1 / m) * sum(diag(cov(q) %*% solve(within))) / k
  t <- k * (m - 1)
  denominator <- if (t > 4) 4 + (t - 4) * (1 + (1 - 2 / t) / r)^2 else t * (1 + 1 / k) * (1 + 1 / r)^2 / 2
  if (is.finite(df)) {
    star <- df * (df + 1) / (df + 3)
    a <- r * t / (t - 2)
    two <- star - 2 * (1 + a)
    four <- star - 4 * (1 + a)
    z <- 1 / four + a^2 / (t - 4) * (two / ((1 + a)^2 * four) + 8 * two / ((1 + a) * four^2) + 4 / ((1 + a) * four) +
      4 / (four * two) + 16 * two / four^3 + 8 / four^2)
    denominator <- if (t > 4 && four > 0) 4 + 1 / z else 1 / (1 / denominator + (1 + r) / star)
  }
  f_test(sum(colMeans(q) * solve(within, colMeans(q))) / (k * (1 + r)), k, denominator)
}

# D2 (Li, Meng, Raghunathan and Rubin 1991).
pool_chi_squares <- function(values, k) {
  m <- length(values)
  r <- (1 + 1 / m) * var(sqrt(values))
  f_test(max((mean(values) / k - r * (m + 1) / (m - 1)) / (1 + r), 0), k, k^(-3 / m) * (m - 1) * (1 + 1 / r)^2)
}

f_test <- function(value, k, df) list(value = value, p = pf(value, k, df, lower.tail = FALSE))
