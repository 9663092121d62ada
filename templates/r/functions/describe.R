# Descriptive statistics. `type` is the definition of a quantile, as in quantile().

summary_rows <- function(x, type, ...) {
  numbers <- list(mean = mean(x), sd = sd(x), median = NA, q1 = NA, q3 = NA, min = NA, max = NA, sum = NA)
  if (length(x)) numbers[3:8] <- c(quantile(x, c(0.5, 0.25, 0.75), type = type), range(x), sum(x))
  each(names(numbers), function(name) result(name, numbers[[name]], ...))
}

count_rows <- function(x) {
  counts <- table(x)
  each(seq_along(counts), function(i) result("count", counts[[i]], term = levels(x)[i]))
}

# `outcome` names the columns by their roles.
outcome_rows <- function(d, form, outcome, type) {
  column <- function(role) d[[outcome[[role]]]]
  switch(form,
    binary = c(result("events", sum(column("variable"))), result("risk", mean(column("variable")))),
    ordinal = ,
    categorical = count_rows(column("variable")),
    continuous = summary_rows(column("variable"), type),
    rate = c(
      result("events", sum(column("variable"))), result("exposure", sum(column("exposure"))),
      result("rate", sum(column("variable")) / sum(column("exposure"))), summary_rows(column("variable"), type)
    ),
    survival = c(
      result("events", sum(column("event"))), result("exposure", sum(column("time"))),
      if ("competing" %in% names(outcome)) result("competing_events", sum(column("competing")))
    ),
    economic = c(summary_rows(column("cost"), type, term = "cost"), summary_rows(column("effect"), type, term = "effect"))
  )
}

# An outcome in each arm and overall, at each time and in each level of any subgroup. `n` counts participants.
describe <- function(d, groups, form, outcome, type, time = NULL, times = NULL) {
  d <- complete_cases(d[unique(c(".id", groups$arm, groups$subgroup, outcome, time))], groups$arm)
  arms <- levels(as_factor(d[[groups$arm]]))
  each(subgroup_levels(d, groups), function(level) each(c(arms, "Overall"), function(arm) {
    group <- rows_where(d, in_level(d, groups, level) & in_arm(d, groups, if (arm == "Overall") arms else arm))
    each(if (length(times)) times else NA, function(at) {
      known <- complete_cases(if (is.na(at)) group else at_times(group, time, at), c(".id", outcome))
      n <- length(unique(known$.id))
      rows <- c(result("n", n), result("missing", length(unique(group$.id)) - n), outcome_rows(known, form, outcome, type))
      with_fields(rows, level = level, arm = arm, time = if (is.na(at)) "" else number_text(at), rule = "mean")
    })
  }))
}

# The groups of a summary table's column headings: the levels of one or two variables, and their totals.
each_heading <- function(d, by, rows) {
  parts <- function(d, name, total, rows) {
    x <- if (length(name)) as_factor(d[[name]])
    c(each(levels(x), function(level) rows(rows_where(d, x == level), level)), rows(d, total))
  }
  parts(d, by[-length(by)], "", function(outer, level) parts(outer, by[length(by)], "Overall", function(inner, arm) {
    with_fields(rows(inner), subgroup = if (level == "") "" else plan_name(by[1]), level = level, arm = arm)
  }))
}

group_sizes <- function(d, key, by) {
  each_heading(d[c(".id", by)], by, function(group) result("size", nrow(group), outcome = key))
}

# One row of a summary table. With `expected`, a participant who has no row at a time is missing then.
summarise <- function(d, key, variable, by, type, as_levels = FALSE, shown = NULL, time = NULL, times = NULL, expected = NULL) {
  d <- d[unique(c(".id", variable, by, time))]
  if (as_levels) d[[variable]] <- factor(number_text(d[[variable]]), number_text(sort(unique(c(d[[variable]], as.numeric(shown))))))
  if (length(time) && !length(times)) times <- sort(unique(tied(d[[time]])))
  sizes <- if (!is.null(expected)) group_sizes(expected, key, by)
  each(if (length(times)) times else NA, function(at) {
    rows <- each_heading(if (is.na(at)) d else at_times(d, time, at), by, function(group) {
      x <- group[[variable]][!is.na(group[[variable]])]
      c(result("n", length(x)), result("missing", nrow(group) - length(x), seen = length(unique(group$.id))),
        if (is.logical(x)) result("events", sum(x)) else if (is.factor(x)) count_rows(x) else summary_rows(x, type))
    })
    missing <- which(vapply(rows, function(row) row$statistic == "missing", NA))
    for (i in seq_along(sizes)) {
      rows[[missing[i]]]$value <- rows[[missing[i]]]$value + sizes[[i]]$value - rows[[missing[i]]]$seen
    }
    with_fields(rows, outcome = key, time = if (is.na(at)) "" else number_text(at))
  })
}

# The participants, with whether each had any of these events and how many. A weight applies to the number alone.
counting_events <- function(participants, events, weight = NULL, exposure = NULL) {
  owner <- factor(events$.id, participants$.id)
  participants$.count <- as.vector(table(owner))
  participants$.had <- participants$.count > 0
  participants$.number <- if (is.null(weight)) participants$.count else as.vector(tapply(events[[weight]], owner, sum, default = 0))
  participants$.exposure <- if (is.null(exposure)) 1 else participants[[exposure]]
  participants
}

count_events <- function(d, key, by) {
  each_heading(d[c(by, ".count")], by, function(group) {
    had <- group$.count > 0
    with_fields(c(result("participants", sum(had)), result("proportion", mean(had)), result("events", sum(group$.count))), outcome = key)
  })
}
