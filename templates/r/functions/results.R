# Rows of results, and the running of one check.

KEYS <- c("outcome", "analysis", "method", "subgroup", "level", "time", "arm", "term", "statistic")
NUMBERS <- c("value", "lower", "upper", "p", "se", "n")

# One row, inside a list so that c() joins rows. A number that does not exist is NA; one that R does not work out is
# left out, with the reason in `unchecked`. `rule` says how the row is pooled over imputations.
result <- function(statistic, value = NULL, ...) list(list(statistic = statistic, value = value, ...))

each <- function(x, rows) do.call(c, lapply(unname(x), rows))

# The rows with these fields, where they do not have their own.
with_fields <- function(rows, ...) {
  fields <- list(...)
  lapply(rows, function(row) c(row, fields[setdiff(names(fields), names(row))]))
}

find_rows <- function(rows, ...) {
  wanted <- list(...)
  Filter(function(row) all(vapply(names(wanted), function(key) field(row, key) == wanted[[key]], NA)), rows)
}

field <- function(row, key, otherwise = "") if (is.null(row[[key]])) otherwise else row[[key]]

# A Wald interval and test. For a ratio, `estimate` and `se` are on the log scale.
wald <- function(statistic, estimate, se, confidence, df = Inf, ratio = FALSE, ...) {
  limits <- estimate + c(0, -1, 1) * qt((1 + confidence) / 2, df) * se
  if (ratio) limits <- exp(limits)
  result(statistic, limits[1], lower = limits[2], upper = limits[3], p = 2 * pt(-abs(estimate / se), df), se = se,
         df = df, confidence = confidence, rule = if (ratio) "log" else "identity", ...)
}

# The Wald test that all `estimates` are zero: chi-square, or F where `df` is finite.
joint_wald <- function(statistic, estimates, covariance, df = Inf, ...) {
  k <- length(estimates)
  z <- estimates / sqrt(diag(covariance))
  chi <- sum(z * solve(cov2cor(covariance), z))
  result(statistic, if (is.finite(df)) chi / k else chi, p = pf(chi / k, k, df, lower.tail = FALSE), df = df,
         rule = "joint", estimates = drop(estimates), covariance = covariance, ...)
}

chi_square <- function(statistic, value, df, ...) {
  result(statistic, value, p = pchisq(value, df, lower.tail = FALSE), df = df, rule = "chi_square", ...)
}

# 1 if the interval of each effect excludes the margin, with a one-sided p-value where the interval is Wald's.
non_inferiority <- function(rows, statistic, margin, better, control) {
  judged <- Filter(function(row) !field(row, "arm") %in% c("", control), find_rows(rows, statistic = statistic, term = ""))
  side <- if (better == "lower") "upper" else "lower"
  sign <- if (better == "lower") 1 else -1
  each(judged, function(row) {
    verdict <- c(row[intersect(names(row), c(KEYS[1:7], "n"))], statistic = "non_inferiority", term = statistic)
    if (is.null(row[[side]])) return(list(c(verdict, unchecked = field(row, "unchecked"))))
    verdict$value <- isTRUE(sign * (margin - row[[side]]) > 0)
    verdict[[side]] <- margin
    scale <- if (identical(row[["rule"]], "log")) log else identity
    if (!is.null(row[["se"]]) && !is.null(row[["df"]])) {
      half <- qt((1 + row$confidence) / 2, row$df) * row$se
      if (isTRUE(all.equal(abs(scale(row[[side]]) - scale(row$value)), half, tolerance = 1e-6))) {
        verdict$p <- pt(sign * (scale(margin) - scale(row$value)) / row$se, row$df, lower.tail = FALSE)
      }
    }
    list(verdict)
  })
}

not_converged <- function(what) stop(errorCondition(paste(what, "did not converge"), class = "not_converged"))

running <- new.env()

# The value of `expression`, or NULL after recording why there is none.
attempt <- function(expression) {
  tryCatch(expression, error = function(error) {
    kind <- "error"
    if (inherits(error, "not_converged")) kind <- "not_converged"
    if (inherits(error, "packageNotFoundError")) kind <- "missing_package"
    message("  ", kind, ": ", conditionMessage(error))
    write_csv("r_checks.csv", list(c(running$number, kind, conditionMessage(error))))
    NULL
  })
}

# Runs `analyse` on a dataset, or on each of a list of imputed ones and pools. `then` adds rows made from the others.
check <- function(number, keys, data, analyse, then = function(rows) NULL) {
  record(number, keys, {
    rows <- if (is.data.frame(data)) analyse(data) else pool_rows(lapply(data, analyse))
    c(rows, then(rows))
  })
}

record <- function(number, keys, rows) {
  running$number <- number
  message("Check ", number, ": ", paste(keys, collapse = ", "))
  started <- proc.time()
  rows <- do.call(with_fields, c(list(attempt(rows)), keys))
  write_csv("r_results.csv", lapply(rows, function(row) {
    numbers <- vapply(NUMBERS, function(key) sprintf("%.17g", as.numeric(field(row, key, Inf))), "")
    numbers[!is.finite(suppressWarnings(as.numeric(numbers)))] <- "NA"
    numbers[vapply(row[NUMBERS], is.null, NA)] <- ""
    c(vapply(KEYS, function(key) guarded(field(row, key)), ""), numbers, field(row, "unchecked"), number)
  }))
  write_csv("r_checks.csv", list(c(number, "finished", sprintf("%.2f s", sum((proc.time() - started)[1:2])))))
}

guarded <- function(text) {
  formula <- grepl("^'*(\\s*[=+@-]|\t)", text, perl = TRUE) && !grepl("^[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?$", text)
  if (formula) paste0("'", text) else text
}

write_csv <- function(file, rows, open = "ab") {
  connection <- file(file, open)
  on.exit(close(connection))
  lines <- vapply(rows, function(row) paste0('"', gsub('"', '""', enc2utf8(row), fixed = TRUE), '"', collapse = ","), "")
  writeLines(lines, connection, useBytes = TRUE)
}

start_results <- function() {
  options(warn = 1, contrasts = c("contr.treatment", "contr.poly"), OutDec = ".")
  compiler::enableJIT(0)  # Compiling these functions takes longer than it saves.
  write_csv("r_results.csv", list(c(KEYS, NUMBERS, "unchecked", "check")), "wb")
  write_csv("r_checks.csv", list(c("check", "state", "message")), "wb")
}
