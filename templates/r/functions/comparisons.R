# Direct comparisons of arms. `y` is the outcome, with a value for each row of `d`.

# `compare(treated, control)` for each arm, given which rows are in it and in control. A two-arm test names no arm.
against_control <- function(d, groups, compare, inside = TRUE) {
  arms <- treated_arms(d, groups)
  control <- in_arm(d, groups, groups$control) & inside
  each(arms, function(arm) {
    treated <- in_arm(d, groups, arm) & inside
    rows <- if (any(treated) && any(control)) attempt(compare(treated, control))
    unnamed <- length(arms) == 1 && length(rows) && rows[[1]]$statistic == "test"
    with_fields(rows, arm = if (unnamed) "" else arm, n = sum(treated | control))
  })
}

# `test(rows)` of all arms together, or of each against control.
either_way <- function(d, groups, separately, test) {
  if (separately) against_control(d, groups, function(treated, control) test(treated | control))
  else with_fields(test(rep(TRUE, nrow(d))), n = nrow(d))
}

table_test <- function(d, groups, y, test, against_control = FALSE, draws = NULL) {
  either_way(d, groups, against_control, function(rows) {
    counts <- table(factor(d[[groups$arm]][rows]), factor(y[rows]))
    if (ncol(counts) < 2) return(result("test", p = 1))
    pearson <- suppressWarnings(chisq.test(counts, correct = FALSE))
    if (test == "chi_square" || (test == "chi_square_or_fisher" && min(pearson$expected) >= 5)) {
      return(chi_square("test", unname(pearson$statistic), unname(pearson$parameter)))
    }
    if (is.null(draws)) return(result("test", p = fisher.test(counts, workspace = 2e7, conf.int = FALSE)$p.value))
    set.seed(1)
    result("test", p = fisher.test(counts, simulate.p.value = TRUE, B = draws)$p.value)
  })
}

# The generalised statistic of Landis, Heyman and Koch (1978). mantelhaen.test() has only the general association.
cmh <- function(d, groups, y, strata = NULL, association = "mean_score", against_control = FALSE) {
  either_way(d, groups, against_control, function(rows) {
    scores <- function(x, scored) if (scored) cbind(as.numeric(x)) else outer(as.integer(x), seq_len(nlevels(x)), "==") + 0
    arm <- scores(as_factor(d[[groups$arm]]), association == "trend")
    outcome <- scores(as_factor(y), association != "general")
    parts <- lapply(Filter(function(own) length(own) > 1, split(which(rows), strata_of(d, strata)[rows])), function(own) {
      a <- arm[own, , drop = FALSE]
      b <- outcome[own, , drop = FALSE]
      (length(own) - 1) * cbind(c(cov(a, b)), cov(b) %x% cov(a))
    })
    total <- Reduce(`+`, parts)
    variance <- total[, -1, drop = FALSE]
    chi_square("test", drop(total[, 1] %*% MASS::ginv(variance) %*% total[, 1]), round(sum(diag(MASS::ginv(variance) %*% variance))))
  })
}

fragility_index <- function(d, groups, y, alpha = 0.05) {
  against_control(d, groups, function(treated, control) {
    counts <- table(factor(d[[groups$arm]][treated | control]), factor(y[treated | control], c(FALSE, TRUE)))
    lower <- which.min(counts[, 2] / rowSums(counts))
    added <- 0
    while (fisher.test(counts, conf.int = FALSE)$p.value < alpha) {
      counts[lower, ] <- counts[lower, ] + c(-1, 1)
      added <- added + 1
    }
    result("fragility_index", added)
  })
}

score_limits <- function(y, groups) suppressWarnings(prop.test(sum(y), length(y), conf.level = groups$confidence, correct = FALSE))$conf.int

wilson <- function(d, groups, y) {
  each(levels(droplevels(as_factor(d[[groups$arm]]))), function(arm) {
    own <- y[in_arm(d, groups, arm)]
    result("risk", mean(own), lower = score_limits(own, groups)[1], upper = score_limits(own, groups)[2], arm = arm, n = length(own))
  })
}

newcombe <- function(d, groups, y) {
  against_control(d, groups, function(treated, control) {
    reach <- sqrt((score_limits(y[treated], groups) - mean(y[treated]))^2 + rev(score_limits(y[control], groups) - mean(y[control]))^2)
    change <- mean(y[treated]) - mean(y[control])
    result("risk_difference", change, lower = change - reach[1], upper = change + reach[2])
  })
}

# The conditional odds ratio, from dhyper(). mantelhaen.test(exact = TRUE) finds the same roots to four digits only.
exact_logistic <- function(d, groups, y, strata = NULL) {
  stratum <- strata_of(d, strata)
  each(subgroup_levels(d, groups), function(level) {
    rows <- against_control(d, groups, inside = in_level(d, groups, level), function(treated, control) {
      mass <- 1
      for (own in split(which(treated | control), stratum[treated | control], drop = TRUE)) {
        more <- dhyper(0:sum(y[own]), sum(treated[own]), sum(control[own]), sum(y[own]))
        mass <- as.vector(tapply(outer(mass, more), outer(seq_along(mass), seq_along(more), "+"), sum))
      }
      excess <- (seq_along(mass) - 1 - sum(y[treated]))[mass > 0]
      mass <- mass[mass > 0]
      if (length(mass) < 2) return(NULL)
      root <- function(of, target) exp(uniroot(function(b) {
        tilted <- log(mass) + b * excess
        weighted.mean(of, exp(tilted - max(tilted))) - target
      }, c(-1, 1), extendInt = "upX", tol = 1e-12)$root)
      tail <- (1 - groups$confidence) / 2
      least <- min(excess) == 0
      most <- max(excess) == 0
      result("odds_ratio", if (least) root(excess > 0, 0.5) else if (most) root(excess >= 0, 0.5) else root(excess, 0),
             lower = if (least) 0 else root(excess >= 0, tail), upper = if (most) NA else root(excess > 0, 1 - tail),
             p = min(1, 2 * sum(mass[excess >= 0]), 2 * sum(mass[excess <= 0])))
    })
    lapply(rows, modifyList, if (level == "") list() else list(level = level, n = nrow(d)))
  })
}

t_test <- function(d, groups, y, variance = "pooled", transform = NULL, checks = NULL) {
  logged <- !is.null(transform)
  if (logged) y <- log(y)
  c(against_control(d, groups, function(treated, control) {
    test <- t.test(y[treated], y[control], var.equal = variance == "pooled")
    wald(if (logged) "geometric_mean_ratio" else "mean_difference", -diff(unname(test$estimate)), test$stderr,
         groups$confidence, unname(test$parameter), logged)
  }), if (length(checks)) with_fields(normality(y - ave(y, d[[groups$arm]])), n = nrow(d)))
}

cohens_d <- function(d, groups, y) {
  against_control(d, groups, function(treated, control) {
    test <- t.test(y[treated], y[control], var.equal = TRUE)
    t <- unname(test$statistic)
    df <- unname(test$parameter)
    scale <- sqrt(1 / sum(treated) + 1 / sum(control))
    limit <- function(area) scale * uniroot(function(centre) pt(t, df, centre) - area, t + c(-3, 3), extendInt = "downX", tol = 1e-12)$root
    result("standardised_difference", t * scale, lower = limit((1 + groups$confidence) / 2), upper = limit((1 - groups$confidence) / 2),
           p = test$p.value, se = scale * sqrt(1 + t^2 / (2 * df)), df = df, confidence = groups$confidence, rule = "identity")
  })
}

one_way <- function(d, groups, y) {
  fit <- lm(y ~ factor(d[[groups$arm]]))
  joint_wald("test", coef(fit)[-1], vcov(fit)[-1, -1, drop = FALSE], fit$df.residual, n = nrow(d))
}

# Over imputations, the differences in mean rank are pooled.
kruskal_wallis <- function(d, groups, y) {
  ranks <- rank(tied(y))
  fit <- lm(ranks ~ factor(d[[groups$arm]]))
  test <- kruskal.test(tied(y), factor(d[[groups$arm]]))
  result("test", unname(test$statistic), p = test$p.value, n = nrow(d), rule = "joint", df = Inf, estimates = coef(fit)[-1],
         covariance = var(ranks) * summary(fit)$cov.unscaled[-1, -1, drop = FALSE])
}

EXACT_WITH_TIES <- "Base R has no exact distribution of tied ranks."

# wilcox.test(), with the variance of its statistic. Over imputations, the share of pairs won is pooled.
rank_sum <- function(a, b, exact) {
  both <- tied(c(a, b))
  pairs <- as.numeric(length(a)) * length(b)
  ties <- anyDuplicated(both) > 0
  test <- wilcox.test(both[seq_along(a)], both[-seq_along(a)], exact = exact && !ties)
  variance <- pairs * var(rank(both)) / length(both)
  result("test", unname(test$statistic), p = if (!(exact && ties)) test$p.value, unchecked = if (exact && ties) EXACT_WITH_TIES,
         rule = "joint", df = Inf, estimates = unname(test$statistic) / pairs - 0.5, covariance = matrix(variance / pairs^2))
}

mann_whitney <- function(d, groups, y, exact = FALSE) {
  against_control(d, groups, function(treated, control) rank_sum(as.numeric(y[treated]), as.numeric(y[control]), exact))
}

# The median of all differences, with Moses's limits. wilcox.test() only approximates both in large samples.
hodges_lehmann <- function(d, groups, y, exact = FALSE) {
  against_control(d, groups, function(treated, control) {
    differences <- sort(outer(y[treated], y[control], "-"))
    pairs <- length(differences)
    test <- rank_sum(y[treated], y[control], exact)[[1]]
    if (is.null(test[["p"]])) return(result("location_shift", median(differences), unchecked = EXACT_WITH_TIES))
    tail <- (1 - groups$confidence) / 2
    k <- if (exact) sum(cumsum(dwilcox(0:pairs, sum(treated), sum(control))) <= tail + 1e-12)
    else floor(pairs * (0.5 + qnorm(tail) * sqrt(drop(test$covariance))))
    limits <- if (k > 0) differences[c(k, pairs + 1 - k)] else c(NA, NA)
    result("location_shift", median(differences), lower = limits[1], upper = limits[2], p = test$p)
  })
}

# All pairs, level by level, with the variance of Bebu and Lachin (2016). Strata are weighted by 1 / their size.
win_ratio <- function(d, groups, hierarchy, strata = NULL) {
  stratum <- strata_of(d, strata)
  beats <- function(level, a, b) {
    x <- tied(d[[level$variable]])
    event <- if (is.null(level$event)) rep(TRUE, nrow(d)) else d[[level$event]]
    x[is.na(event)] <- NA
    # A time beats an event that is earlier or, if it is censored, on the same day.
    later <- function(a, b) (outer(x[a], x[b], ">") | (outer(x[a], x[b], "==") & !event[a])) & rep(event[b], each = length(a))
    won <- if (level$better == "higher") later(a, b) else t(later(b, a))
    !is.na(won) & won
  }
  against_control(d, groups, function(treated, control) {
    shared <- intersect(stratum[treated], stratum[control])
    contests <- lapply(shared, function(own) {
      a <- which(treated & stratum == own)
      b <- which(control & stratum == own)
      score <- matrix(0L, length(a), length(b))
      counts <- sapply(hierarchy, function(level) {
        decided <- (score == 0) * (beats(level, a, b) - t(beats(level, b, a)))
        score <<- score + decided
        c(wins = sum(decided > 0), losses = sum(decided < 0), ties = sum(score == 0)) + 0
      })
      list(score = score, counts = counts, weight = 1 / (length(a) + length(b)))
    })
    total <- function(of) Reduce(`+`, lapply(contests, of))
    sums <- total(function(one) one$weight * rowSums(one$counts))
    variance <- total(function(one) {
      share <- one$weight * ((one$score > 0) / sums[1] - (one$score < 0) / sums[2])
      sum((rowSums(share) - mean(rowSums(share)))^2, (colSums(share) - mean(colSums(share)))^2)
    })
    counts <- total(function(one) one$counts)
    counts <- cbind(c(rowSums(counts)[1:2], ties = counts[[3, ncol(counts)]]), counts)
    c(wald("win_ratio", log(sums[[1]] / sums[[2]]), sqrt(variance), groups$confidence, ratio = TRUE),
      each(rownames(counts), function(name) each(seq_len(ncol(counts)), function(i) {
        result(name, counts[name, i], term = if (i == 1) "" else as.character(i - 1), rule = "mean")
      })))
  })
}
