# Reading the analysis data, and choosing the rows of an analysis.

# `types` gives each column "number", "boolean" or "text", or a list of its levels.
read_data <- function(file, types) {
  cells <- read.csv(file, colClasses = "character", na.strings = "", encoding = "UTF-8", check.names = FALSE)
  for (name in intersect(names(types), names(cells))) {
    # An apostrophe stands before any text that a spreadsheet would run as a formula.
    text <- sub("^'(?='*(\\s*[=+@-]|\t))", "", cells[[name]], perl = TRUE)
    type <- types[[name]]
    cells[[name]] <- if (is.list(type)) factor(text, unlist(type)) else switch(type,
      number = as.numeric(text),
      boolean = as.logical(text),
      text = factor(text, sort(unique(text), method = "radix"))
    )
    if (any(is.na(cells[[name]]) & !is.na(text))) stop(file, ": ", name, " has a value that is not of its type")
  }
  cells
}

# Each participant beside each of their rows of a table. One who has no row stays, with `.row` missing.
joined <- function(participants, table) {
  table$.row <- seq_len(nrow(table))
  d <- merge(participants, table, by = ".id", all.x = TRUE, sort = FALSE)
  d[order(match(d$.id, participants$.id), d$.row), ]
}

# A list of completed datasets. The file holds the rows and columns in which they differ from `observed`.
completed <- function(observed, file, types, m) {
  changes <- read_data(file, c(types, .imputation = "number", .line = "number"))
  columns <- setdiff(names(changes), c(".imputation", ".line", ".id"))
  lapply(seq_len(m), function(i) {
    own <- changes[changes$.imputation == i, ]
    for (name in columns) {
      if (is.factor(own[[name]])) levels(observed[[name]]) <- union(levels(observed[[name]]), levels(own[[name]]))
      observed[[name]][own$.line] <- own[[name]]
    }
    observed
  })
}

# The groups that are compared: the arms, and the levels of any subgroup.
comparing <- function(arm, control, subgroup = NULL, shared_control = FALSE, confidence = 0.95) {
  list(arm = arm, control = control, subgroup = subgroup, shared_control = shared_control, confidence = confidence)
}

# A control arm that all levels of the subgroup share needs no level of its own. The model ignores the one given here.
sharing_control <- function(d, groups) {
  x <- d[[groups$subgroup]]
  d[[groups$subgroup]][in_arm(d, groups, groups$control)] <- if (is.logical(x)) FALSE else levels(x)[1]
  d
}

complete_cases <- function(d, variables) d[complete.cases(d[variables]), , drop = FALSE]

rows_where <- function(d, keep) d[which(keep), , drop = FALSE]

# Those with no exposure, or no weight, tell nothing of a rate.
with_positive <- function(d, variables) rows_where(d, rowSums(d[variables] <= 0) == 0)

near <- function(x, target) abs(x - target) <= pmax(1e-9 * abs(target), 1e-12)

at_times <- function(d, time, times) rows_where(d, Reduce(`|`, lapply(times, near, x = d[[time]])))

# Numbers that differ only by rounding error (1e-9 of their size) are one number.
tied <- function(x) {
  distinct <- sort(unique(as.numeric(x)))
  kept <- distinct[c(TRUE, !near(distinct[-length(distinct)], distinct[-1]))]
  kept[findInterval(as.numeric(x), kept)]
}

as_factor <- function(x) if (is.logical(x)) factor(x, c(FALSE, TRUE), c("No", "Yes")) else as.factor(x)

treated_arms <- function(d, groups) setdiff(levels(as_factor(d[[groups$arm]])), groups$control)

in_arm <- function(d, groups, arm) as_factor(d[[groups$arm]]) %in% arm

# The levels of the subgroup, with Yes before No; without a subgroup, one level that has no name.
subgroup_levels <- function(d, groups) {
  if (is.null(groups$subgroup)) return("")
  if (is.logical(d[[groups$subgroup]])) c("Yes", "No") else levels(d[[groups$subgroup]])
}

in_level <- function(d, groups, level) {
  if (is.null(groups$subgroup)) return(rep(TRUE, nrow(d)))
  as_factor(d[[groups$subgroup]]) %in% level | (groups$shared_control & in_arm(d, groups, groups$control))
}

strata_of <- function(d, strata) {
  if (!length(strata)) return(factor(rep(1, nrow(d))))
  factor(do.call(paste, unname(lapply(d[strata], function(x) match(x, unique(x))))))
}

# A variable's name in the plan, where R needs another.
plan_name <- function(name) if (name %in% names(plan_names)) plan_names[[name]] else name

number_text <- function(x) sprintf("%.12g", x)
